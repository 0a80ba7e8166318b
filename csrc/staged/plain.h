/* The staged engine for the other engines: plans in three stages at most, for an instance. */
#pragma once

#include "core/plan.h"

/* For bin packing in two dimensions, with so few pieces that this much work gives a wide beam. */
bool suits_beam(const task *t, const instance *in, int64_t work);

/* Overwrites `out` with the plan of one pass, which is empty if a limit has ended it. Passes of
 * different variants differ in taste. */
void beam_plan(pool *p, const instance *in, int variant, int64_t work, plan *out);
