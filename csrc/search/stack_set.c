#include "search/stack_set.h"

/* Removals from one stack make room together, so some follow each other there. */
enum { SAME_STACK_ONE_IN = 3 };

static void swap(stack *a, stack *b) {
    stack kept = *a;
    *a = *b;
    *b = kept;
}

stack *set_add(stack_set *s, int64_t copies) {
    if (s->count == s->storage.count)
        PUSH(s->pool, s->storage, (stack){0});
    s->at = s->storage.at;
    stack *one = &s->at[s->count++];
    one->copies = copies;
    one->merit = 0;
    return one;
}

void set_drop(stack_set *s, int64_t index) {
    swap(&s->at[index], &s->at[--s->count]);
}

void set_start_move(stack_set *s) {
    s->touched.count = s->queue.count = 0;
}

stack *set_touch(stack_set *s, int32_t index) {
    stack *one = &s->at[index];
    for (int64_t i = 0; i < s->touched.count; i++)
        if (s->touched.at[i] == index)
            return one;
    if (s->touched.count == s->saved.count)
        PUSH(s->pool, s->saved, (stack){0});
    stack *copy = &s->saved.at[PUSH(s->pool, s->touched, index)];
    layout_copy(s->pool, &copy->layout, &one->layout);
    copy->copies = one->copies;
    copy->merit = one->merit;
    return one;
}

void set_undo(stack_set *s) {
    for (int64_t i = 0; i < s->touched.count; i++)
        swap(&s->at[s->touched.at[i]], &s->saved.at[i]);
}

bool set_moves_on(stack_set *s, int32_t last) {
    return last < 0 || random_below(&s->pool->task->rng, SAME_STACK_ONE_IN);
}

int32_t set_choose(stack_set *s, int32_t a, int32_t b) {
    const stack *first = &s->at[a], *second = &s->at[b];
    if (first->copies != second->copies)
        return first->copies < second->copies ? a : b;
    bool by_waste = random_below(&s->pool->task->rng, 2);
    return by_waste && second->layout.leftover_value > first->layout.leftover_value ? b : a;
}

/* An insertion sort, as there are few. */
void set_enqueue(stack_set *s, int32_t item_index, double weight, double noise) {
    task *t = s->pool->task;
    queued_item added = {weight * (1 + noise * random_unit(&t->rng)), item_index};
    int64_t at = PUSH(s->pool, s->queue, added);
    for (; at > 0 && s->queue.at[at - 1].key < added.key; at--)
        s->queue.at[at] = s->queue.at[at - 1];
    s->queue.at[at] = added;
    task_spend(t, 30 + s->queue.count - at);
}

void set_to_plan(const stack_set *s, const plan *others, pool *out_pool, plan *out) {
    pool *scratch = pool_open(s->pool);
    plan all = {0};
    plan_copy(scratch, &all, others);
    for (const stack *one = s->at; one < s->at + s->count; one++)
        if (one->layout.nodes.count > 1) {
            layout_to_plan(scratch, &one->layout, &all);
            LAST(all.patterns).copies = one->copies;
        }
    plan_merge_alike(out_pool, out, &all);
    pool_close(scratch);
}
