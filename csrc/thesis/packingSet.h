/* The set S of Figure 3.1: the candidates for one cell, and the tests that they must pass. */
#pragma once

#include "core/map.h"
#include "thesis/functionsG2KP.h"

/* Memory for packings of one size, handed out in order. */
typedef struct {
    LIST(char *) slabs;
    int64_t used;
} Arena;

typedef struct {
    pool *pool;
    Rectangles rects;
    int64_t z0;
    int64_t capacity;    /* the sheet's area outside the cell */
    int64_t leastProfit; /* below this, not even all the items could make up the rest */
    size_t packingSize;
    Arena candidates, matrix;
    LIST(const Packing *) members;
    int_list slots; /* a hash table of indices into `members`, plus one */
    Packing *trial;
} PackingSet;

void startSet(PackingSet *s, pool *p, Rectangles rects, int64_t z0);
void startCell(PackingSet *s, int64_t capacity);

/* S := S with those of the container that could still reach z0. */
void unionPackingsUB(PackingSet *s, Container other);

/* The same for all sums of a packing of `a` and one of `b`, which lies beyond `cut`. */
void pairwiseSum(PackingSet *s, Container a, Container b, length cut, char direction);

/* The same for one item by itself: the base case. */
void addItem(PackingSet *s, int64_t type);

/* The maximal members of S, in lasting memory. */
Container maximalPackings(PackingSet *s);
