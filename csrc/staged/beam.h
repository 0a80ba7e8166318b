/* One pass of the beam search: level by level, each with one more piece than the last.
 *
 * The width follows the work and the time that are left, so that a pass ends when it should. All
 * its pruning is heuristic, and it proves nothing.
 */
#pragma once

#include "staged/pass.h"

/* Replaces `best` if it finds a better plan, even where a limit then ends it. */
pass_report staged_beam(pool *p, const batch *b, const pass *asked, course *best);
