#include "core/pool.h"

#include <string.h>

#include "core/machine.h"

/* Precedes every block; its size keeps the block aligned as malloc's are. */
typedef struct chunk {
    _Alignas(16) struct chunk *previous;
    struct chunk *next;
    int64_t bytes;
    bool is_pool;
} chunk;

/* Far above any real memory, and far below overflow. */
#define MOST_BYTES ((int64_t)MIN((uint64_t)1 << 56, SIZE_MAX / 2))

enum { LARGE_BLOCK = 1 << 18, HUGE_BLOCK = 1 << 22, RELEASED_ONE_IN = 16 /* of the limit */ };

static void *fail(pool *p) {
    if (p->task)
        task_leave(p->task, G2P_STOP_MEMORY);
    return NULL;
}

static void note_release(pool *p, int64_t bytes) {
    if (!p->task || bytes < LARGE_BLOCK)
        return;
    if ((p->task->released += bytes) > p->task->budget->memory_limit / RELEASED_ONE_IN) {
        p->task->released = 0;
        machine_return_memory();
    }
}

/* Counts a change in use, unless it would pass the limit. */
static bool account(pool *p, int64_t change) {
    if (!p->task)
        return true;
    budget *b = p->task->budget;
    int64_t used = atomic_fetch_add(&b->memory, change) + change;
    if (change > 0 && used > b->memory_limit && !p->task->shielded) {
        b->memory -= change;
        return false;
    }
    if (used > b->peak_memory)
        b->peak_memory = used;
    return true;
}

static void link_neighbours(pool *p, chunk *c) {
    if (c->next)
        c->next->previous = c;
    *(c->previous ? &c->previous->next : &p->chunks) = c;
}

static void *allocate(pool *p, chunk *old, int64_t count, size_t size, bool zeroed) {
    if (count < 0 || (wide)count * size > MOST_BYTES)
        return fail(p);
    int64_t bytes = count * (int64_t)size + (int64_t)sizeof(chunk);
    int64_t change = bytes - (old ? old->bytes : 0);
    if (!account(p, change))
        return fail(p);
    bool is_new = !old;
    chunk *c = zeroed ? calloc(1, (size_t)bytes) : realloc(old, (size_t)bytes);
    if (!c) {
        account(p, -change);
        return fail(p);
    }
    if (bytes >= HUGE_BLOCK)
        machine_prefer_large_pages(c, bytes);
    if (is_new)
        *c = (chunk){.next = p->chunks};
    c->bytes = bytes;
    link_neighbours(p, c);
    note_release(p, bytes - change); /* a block that grew may have moved */
    return c + 1;
}

void *pool_alloc(pool *p, int64_t count, size_t size) {
    return allocate(p, NULL, count, size, true);
}

void *pool_resize(pool *p, void *block, int64_t count, size_t size) {
    return allocate(p, block ? (chunk *)block - 1 : NULL, count, size, false);
}

void *pool_copy(pool *p, const void *source, int64_t count, size_t size) {
    void *block = pool_resize(p, NULL, count, size);
    if (block && count)
        memcpy(block, source, (size_t)count * size);
    return block;
}

void *pool_grow(pool *p, void *block, int64_t *capacity, int64_t needed, size_t size) {
    int64_t wanted = MAX(needed, *capacity + *capacity / 2 + 8);
    block = pool_resize(p, block, wanted, size);
    if (block)
        *capacity = wanted;
    return block;
}

void pool_free(pool *p, void *block) {
    if (!block)
        return;
    chunk *c = (chunk *)block - 1;
    if (c->next)
        c->next->previous = c->previous;
    *(c->previous ? &c->previous->next : &p->chunks) = c->next;
    int64_t bytes = c->bytes;
    account(p, -bytes);
    free(c);
    note_release(p, bytes);
}

pool *pool_open(pool *parent) {
    pool *p = NEW(parent, pool, 1);
    if (p) {
        ((chunk *)(void *)p - 1)->is_pool = true;
        *p = (pool){.task = parent->task, .parent = parent};
    }
    return p;
}

void pool_hand_to(pool *p, task *t) {
    p->task = t;
    for (const chunk *c = p->chunks; c; c = c->next)
        t->budget->memory += c->bytes;
}

void pool_close(pool *p) {
    if (!p)
        return;
    while (p->chunks) {
        void *block = p->chunks + 1;
        if (p->chunks->is_pool)
            pool_close(block);
        else
            pool_free(p, block);
    }
    if (p->parent)
        pool_free(p->parent, p);
}
