/* A merge sort for arrays so long that limits must be checked while they are sorted. */
#pragma once

#include "core/pool.h"

void sort_in_steps(pool *p, void *array, int64_t count, size_t size,
                   int (*compare)(const void *, const void *));
