/* All allocation: overflow-checked, counted against the memory limit, and owned by a pool.
 *
 * Closing a pool frees all that it and its children hold. A pool with a task never returns null: it
 * leaves the task's guard with G2P_STOP_MEMORY. A pool without one returns null.
 */
#pragma once

#include <stdlib.h>

#include "core/task.h"

typedef struct pool {
    task *task;
    struct pool *parent;
    struct chunk *chunks;
} pool;

pool *pool_open(pool *parent);
/* Takes null too. A root pool, made as (pool){.task = t}, is emptied and can be used again. */
void pool_close(pool *p);

/* From now on a pool that had no task counts against this one's limit. It may have no children. */
void pool_hand_to(pool *p, task *t);

/* Zeroed. */
void *pool_alloc(pool *p, int64_t count, size_t size);
/* What is added is not zeroed. On failure the old block stays. */
void *pool_resize(pool *p, void *block, int64_t count, size_t size);
void *pool_copy(pool *p, const void *source, int64_t count, size_t size);
void pool_free(pool *p, void *block);

#define NEW(p, type, count) ((type *)pool_alloc(p, count, sizeof(type)))
#define COPY(p, source, count) pool_copy(p, source, count, sizeof *(source))

/* A growing array, empty when zeroed. The macros are for pools with a task. */
#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *at;                                                                                  \
        int64_t count, capacity;                                                                   \
    }

void *pool_grow(pool *p, void *block, int64_t *capacity, int64_t needed, size_t size);

#define RESERVE(p, list, needed)                                                                   \
    ((needed) > (list).capacity ? (void)((list).at = pool_grow(p, (list).at, &(list).capacity,     \
                                                               needed, sizeof *(list).at))         \
                                : (void)0)

/* The value must not read the list's own count. */
#define PUSH(p, list, ...)                                                                         \
    (RESERVE(p, list, (list).count + 1), (list).at[(list).count] = (__VA_ARGS__), (list).count++)

#define POP(list) ((list).at[--(list).count])
#define LAST(list) ((list).at[(list).count - 1])

#define SORT(array, count, compare)                                                                \
    ((count) > 1 ? qsort(array, (size_t)(count), sizeof *(array), compare) : (void)0)

typedef LIST(int32_t) int_list;
