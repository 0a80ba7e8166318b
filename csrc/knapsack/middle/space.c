/* Room for what a pass keeps until its end, handed out from ever larger chunks. */
#include "knapsack/middle/parts.h"

enum {
    FIRST_CHUNK = 1 << 12,
    LARGEST_CHUNK = 1 << 25,
    CHUNKS_IN_MEMORY = 64 /* at least, as each is counted in full against the limit */
};

void *take_space(worker *w, int64_t bytes) {
    if (!w->free_space || bytes > w->free_end - w->free_space) {
        int64_t largest = MIN(LARGEST_CHUNK, w->task->budget->memory_limit / CHUNKS_IN_MEMORY);
        w->chunk_size = MAX(MIN(2 * w->chunk_size, largest), MAX(bytes, FIRST_CHUNK));
        w->free_space = pool_resize(w->pool, NULL, w->chunk_size, 1);
        w->free_end = w->free_space + w->chunk_size;
    }
    w->free_space += bytes;
    return w->free_space - bytes;
}
