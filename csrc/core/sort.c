#include "core/sort.h"

#include <string.h>

enum { LONGEST_STEP = 20000 }; /* elements: a few milliseconds of qsort */

void sort_in_steps(pool *p, void *array, int64_t count, size_t size,
                   int (*compare)(const void *, const void *)) {
    if (count <= LONGEST_STEP) {
        if (count > 1)
            qsort(array, (size_t)count, size, compare);
        task_spend(p->task, 60 * count);
        return;
    }
    char *out = array, *right = out + (size_t)(count / 2) * size, *end = out + (size_t)count * size;
    sort_in_steps(p, out, count / 2, size, compare);
    sort_in_steps(p, right, count - count / 2, size, compare);
    char *first_half = pool_copy(p, out, count / 2, size);
    for (char *left = first_half; out < right; out += size) {
        char **next = right == end || compare(left, right) <= 0 ? &left : &right;
        memcpy(out, *next, size);
        *next += size;
        task_spend(p->task, 15);
    }
    pool_free(p, first_half);
}
