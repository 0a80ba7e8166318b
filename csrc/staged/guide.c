#include "staged/guide.h"

enum {
    TABLE_WORK = 4 * TABLE_SIZE * TABLE_SIZE * 4,
    CHOICES = 14 /* among which a rest is expected to be filled; the fit is flat from 10 to 20 */
};

/* The first was fitted by CMA-ES on the glass challenge's sets A and B. The others vary it. */
static const taste tastes[] = {
    {0.022f, 0.07f, 0.165f, {0.85f, 0.7f}, 0.5f, 1},
    {0.022f, 0.04f, 0.12f, {0.85f, 0.7f}, 0.9f, 0.4f},
    {0.02f, 0.13f, 0.1f, {1, 0.9f}, 0.2f, 1},
    {0.06f, 0.02f, 0.04f, {0.6f, 0.5f}, 0.5f, 2},
    {0, 0.2f, 0.2f, {1, 0.5f}, 0.7f, 0.15f},
    {0.12f, 0.1f, 0.06f, {0.5f, 1}, 0.3f, 0.7f},
};

taste taste_for(int variant) {
    return tastes[(size_t)variant % COUNT_OF(tastes)];
}

typedef struct {
    float waste, share;
} outcome;

static float power_of(float base, int exponent) {
    float result = 1;
    for (; exponent; exponent /= 2, base *= base)
        result *= exponent % 2 ? base : 1;
    return result;
}

/* The waste to expect in a length that is filled with one side after another, each the best of a
 * few that are drawn by their `shares`. Entry k is for the lengths that shift down to k. */
static void expect_rests(const float *shares, float step, float weight, float *out) {
    float waste[TABLE_SIZE + 1];
    outcome sorted[TABLE_SIZE + 1];
    for (int room = 0; room <= TABLE_SIZE; room++) {
        int count = 0;
        for (int side = 1; side <= room; side++) {
            outcome next = {waste[room - side], shares[side]};
            int at = count;
            for (; next.share && at > 0 && sorted[at - 1].waste > next.waste; at--)
                sorted[at] = sorted[at - 1];
            if (next.share) {
                sorted[at] = next;
                count++;
            }
        }
        float unseen = 1, expected = 0, chance = 1; /* that no draw is among those so far */
        for (int k = 0; k < count; k++) {
            unseen = MAX(unseen - sorted[k].share, 0);
            float next_chance = power_of(unseen, CHOICES);
            expected += (chance - next_chance) * sorted[k].waste;
            chance = next_chance;
        }
        waste[room] = expected + chance * ((float)room + 0.5f) * step;
        out[room] = weight * waste[room];
    }
}

static void make_tables(const batch *b, guide *g) {
    for (const face *f = b->faces.at; f < b->faces.at + b->faces.count; f++)
        while (MAX(f->size[X], f->size[Y]) >> g->shift > TABLE_SIZE)
            g->shift++;
    length step = 1 << g->shift;
    for (int axis = X; axis <= Y; axis++) {
        float shares[TABLE_SIZE + 2] = {0};
        for (const piece *pc = b->pieces.at; pc < b->pieces.at + b->pieces.count; pc++)
            for (int way = 0; way < 2; way++) {
                length steps = (pc->size[axis ^ (way && pc->may_rotate)] + step / 2) >> g->shift;
                shares[MIN(MAX(steps, 1), TABLE_SIZE + 1)] += 0.5f / (float)b->pieces.count;
            }
        for (int level = STRIP; level <= ROW; level++)
            expect_rests(shares, (float)step, g->taste.rest[level], g->rests[level][axis]);
    }
}

static double rate_of(const face *f) {
    return (double)f->cost / (double)f->area;
}

/* Area counts by its cost, beside the best buy. What is cheaper than that will be used up anyway,
 * and its waste paid for in other stock, so only a part of its saving counts. */
static void weigh_faces(pool *p, const batch *b, guide *g) {
    double usual = 0, offered = 0;
    for (const face *f = b->faces.at; f < b->faces.at + b->faces.count && offered < b->area; f++) {
        usual = rate_of(f) > 0 ? rate_of(f) : usual;
        offered += rate_of(f) > 0 ? (double)f->area * (double)f->count : 0;
    }
    g->weights = NEW(p, float, b->faces.count);
    for (int64_t k = 0; k < b->faces.count; k++) {
        bool has_choice = usual > 0 && !b->seeks_profit && !b->is_in_order;
        float ratio = has_choice ? (float)MIN(rate_of(&b->faces.at[k]) / usual, 1000) : 1;
        g->weights[k] = ratio >= 1 ? ratio : 1 - g->taste.cheap * (1 - ratio);
    }
}

static int by_falling_density(const void *left, const void *right) {
    const piece *a = left, *b = right;
    int order = ORDER((wide)b->gain * a->area, (wide)a->gain * b->area);
    return order ? order : ORDER(a->row, b->row);
}

/* The gain for an area of the densest pieces that would fill the stock. */
static double usual_density(pool *p, const batch *b) {
    piece *sorted = COPY(p, b->pieces.at, b->pieces.count);
    SORT(sorted, b->pieces.count, by_falling_density);
    double room = 0, area = 0, gain = 0;
    for (const face *f = b->faces.at; f < b->faces.at + b->faces.count; f++)
        room += (double)f->area * (double)f->count / (b->problem->stages.first == ANY_AXIS ? 2 : 1);
    for (int64_t k = 0; k < b->pieces.count && area < room; k++) {
        area += (double)sorted[k].area;
        gain += (double)sorted[k].gain;
    }
    pool_free(p, sorted);
    return gain > 0 ? gain / area : 1;
}

static void value_pieces(pool *p, const batch *b, guide *g) {
    const taste *t = &g->taste;
    double density = b->seeks_profit ? usual_density(p, b) : 1;
    length side = 1;
    for (const face *f = b->faces.at; f < b->faces.at + b->faces.count; f++)
        side = MAX(side, MIN(f->size[X], f->size[Y]));
    g->worth = NEW(p, float, b->pieces.count);
    g->stack_relief = NEW(p, float, b->pieces.count);
    for (const stack *s = b->stacks.at; s < b->stacks.at + b->stacks.count; s++) {
        double left = 0;
        for (int k = s->end - 1; k >= s->first; k--) {
            const piece *pc = &b->pieces.at[k];
            double area = (double)pc->area;
            double longer = MIN((double)MAX(pc->size[X], pc->size[Y]) / side, 1.2);
            double extra = t->area + t->long_side * longer * longer;
            double surplus = b->seeks_profit ? t->profit * ((double)pc->gain / density - area) : 0;
            g->worth[k] = (float)(area * (1 + extra) + surplus);
            g->stack_relief[k] = (float)(area * (2 * left + area) / b->area);
            left += area;
        }
        g->stack_squares += left * left / b->area;
    }
}

void guide_make(pool *p, const batch *b, taste t, guide *out) {
    *out = (guide){.taste = t};
    make_tables(b, out);
    weigh_faces(p, b, out);
    value_pieces(p, b, out);
    p->task->work += TABLE_WORK;
}

float guide_stack_weight(const batch *b, const guide *g, int64_t placed) {
    /* A knapsack need not empty its stacks. */
    float weight = b->seeks_profit ? 0 : g->taste.stack;
    return weight * (float)b->pieces.count / ((float)MAX(b->pieces.count - placed, 0) + 2.6f);
}
