/* The costly half of a table: for each row, the best strip on top of the best rest beneath it.
 *
 * Finished rows are kept in tiles of a few columns, each tile in one stretch of memory. No strip is
 * thinner than the thinnest item, so a batch of that many rows depends only on earlier ones. A
 * batch is done tile by tile, and a tile then stays in the cache for all its rows. Helpers take
 * the tiles of the next batch while the rows of this one are being finished.
 */
#pragma once

#include "knapsack/crew.h"
#include "knapsack/sweeps.h"
#include "search/grid.h"

typedef struct stacker stacker;

stacker *stacker_new(pool *p, const grid *g, const sweeps *kernels);

/* Shows each large table to this crew, from its first row to its last. */
void stacker_share(stacker *s, crew *helpers);

/* Starts on F, whose strips are its own rows. */
void stacker_start_inside(stacker *s);

/* Row `index` of F is a strip wherever it beats `stacked`, the best stack of thinner rows. */
void stacker_note_strips(stacker *s, int index, const int32_t *row, const int32_t *stacked);

/* Starts on G, whose strips are those of the F just built, mirrored. */
void stacker_start_around(stacker *s, const int32_t *inside);

/* Takes a finished row, as a rest for later ones. */
void stacker_keep_row(stacker *s, int index, const int32_t *row);

/* Overwrites rows of the table, from `first` on, with their best stacks. All earlier rows must have
 * been kept. Returns the row after the last that it wrote. */
int stacker_fill(stacker *s, int32_t *table, int first);
