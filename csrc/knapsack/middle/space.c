/* Room for what a pass keeps until its end, handed out from ever larger chunks. */
#include "knapsack/middle/parts.h"

enum {
    FIRST_CHUNK = 1 << 12,
    LARGEST_CHUNK = 1 << 24,
    CHUNKS_IN_MEMORY = 64 /* at least, as each is counted in full against the limit */
};

/* Handles reach 16 GB. A pass that needs more ends as if the memory had run out. */
static void enter_pages(worker *w) {
    meeting *m = w->meeting;
    int count = (int)divide_up(w->chunk_size, sizeof(uint64_t) << PAGE_BITS);
    int first = atomic_fetch_add(&m->page_count, count);
    if (first + count > MOST_PAGES)
        task_leave(w->task, G2P_STOP_MEMORY);
    for (int k = 0; k < count; k++)
        m->pages[first + k] = (const uint64_t *)(void *)w->chunk + ((int64_t)k << PAGE_BITS);
    w->chunk_handle = (handle)first << PAGE_BITS;
}

void *take_space(worker *w, int64_t bytes) {
    bytes = (bytes + 7) / 8 * 8; /* with pointers of 32 bits, not every record is whole words */
    if (!w->free_space || bytes > w->free_end - w->free_space) {
        int64_t largest = MIN(LARGEST_CHUNK, w->task->budget->memory_limit / CHUNKS_IN_MEMORY);
        w->chunk_size = MAX(MIN(2 * w->chunk_size, largest), MAX(bytes, FIRST_CHUNK));
        w->free_space = w->chunk = pool_resize(w->pool, NULL, w->chunk_size, 1);
        w->free_end = w->free_space + w->chunk_size;
        enter_pages(w);
    }
    w->free_space += bytes;
    return w->free_space - bytes;
}

handle handle_of(const worker *w, const uint64_t *word) {
    return w->chunk_handle + (handle)(word - (const uint64_t *)(void *)w->chunk);
}

kept keep_node(worker *w, const node *n) {
    uint64_t *record = take_space(w, w->format.words * (int64_t)sizeof *record);
    pack(&w->format, n, record);
    return (kept){record, n->counts[0], handle_of(w, record), n->reduced};
}

group *keep_group(worker *w, const int point[2], int64_t from, int64_t count) {
    const sieve *s = &w->sieve;
    int64_t words = count * (w->format.words + 1) + count / 2 + 1;
    group *g = take_space(w, (int64_t)sizeof *g + words * (int64_t)sizeof(uint64_t));
    uint64_t *first_words = (uint64_t *)(g + 1) + count / 2 + 1, *records = first_words + count;
    const node *best = sieve_sorted(s, from);
    *g = (group){(int32_t)count,
                 best->reduced,
                 {(uint16_t)point[X], (uint16_t)point[Y]},
                 handle_of(w, records),
                 best->axis};
    for (int64_t i = 0; i < count; i++) {
        const node *n = sieve_sorted(s, from + i);
        g->reduced[i] = n->reduced;
        first_words[i] = n->counts[0];
        pack(&w->format, n, records + i * w->format.words);
    }
    g->reduced[count] = INT32_MIN;
    *w->row_end = g;
    w->row_end = &g->next_in_row;
    task_spend(w->task, 200 + 35 * count);
    return g;
}

group *keep_alone(worker *w, const int point[2]) {
    sieve_offer(&w->sieve);
    sieve_sort(&w->sieve, false);
    group *g = keep_group(w, point, 0, 1);
    sieve_clear(&w->sieve, ANY_SIZE, ANY_AXIS);
    return g;
}
