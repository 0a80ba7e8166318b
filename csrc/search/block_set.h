/* A few thousand good blocks for the beam search, chosen by the tables' bound. */
#pragma once

#include "search/block.h"
#include "search/grid.h"

typedef struct {
    LIST(block) blocks;
    LIST(int32_t) reduced;
    LIST(uint64_t) counts; /* the catalogue's `words` for each block */
} block_set;

/* Every shape, and about `joins` joins that could be part of a sheet worth `target`. */
block_set *block_set_new(pool *p, const catalogue *c, const tables *t, int64_t joins,
                         int64_t target);
