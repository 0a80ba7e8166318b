/* Gomory's mixed-integer cuts (1960), derived in integers.
 *
 * Add up the rows with any factors, and each plan meets the sum exactly, given the rows' surpluses.
 * The numbers of sheets are whole, so only the fractions of that sum's entries matter, and they
 * must make up the fraction of its demand. The factors come from the LP, but the cut holds for any.
 * With few items on a sheet this finds odd counts that cannot be paired off, as subset-row cuts do.
 */
#pragma once

#include "binpack/program.h"

/* Fills in a line with the cut for a place of the LP's basis. False if its numbers are too large.
 */
bool gomory_cut(program *g, int place, line *out);
