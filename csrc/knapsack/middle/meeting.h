/* One pass that meets in the middle: it finds a plan worth a threshold, or shows there is none.
 *
 * By the tables, a piece of some size has a slack of F + G - T: the most reduced profit that can be
 * lost inside it and around it together. A block is *light* if it loses at most half of that
 * inside. Every part of a light block is light, and in a plan worth the threshold at most one side
 * of any cut is not. So the blocks that are not light lie on one path down from the whole sheet.
 *
 * light_blocks.c builds the light blocks from below. frames.c walks that path from above, cutting
 * light strips off the sheet until only a light block can fill the room that is left. Each side has
 * half of the gap to spend, and the work grows exponentially with what it may spend.
 *
 * Partial solutions are joined from both ends by Léonard and Clautiaux (2026), and in Fontan's
 * PackingSolver. The idea of two halves goes back to Horowitz and Sahni (1974).
 */
#pragma once

#include "knapsack/claim.h"
#include "knapsack/crew.h"
#include "search/grid.h"

typedef struct meeting meeting;

/* Whether the tables are for the catalogue's stages, on a grid on which no shape vanishes. */
bool meeting_suits(const catalogue *c, const tables *t);

/* Better plans go to the claim, and the threshold rises with it. Closing the pool frees the pass,
 * which no helper may then be in. */
meeting *meeting_new(pool *p, const catalogue *c, const tables *t, int64_t threshold, claim *k);

/* Goes on for about this much work, and tells whether the pass is finished. */
bool meeting_run(meeting *m, int64_t work);

/* For helpers. Once it has been abandoned, the pass can never finish. */
chore meeting_as_chore(meeting *m);

/* Goes on under a higher threshold. All that a plan worth that needs has been kept so far. */
void meeting_raise(meeting *m, int64_t threshold);

/* The work of all threads so far. */
int64_t meeting_work(const meeting *m);
