/* A job's time, shared among its clusters.
 *
 * All get a first plan before any is improved, so that a stop leaves each with one. Then each gets
 * time by its number of pieces. The small ones come first: most are proved at once, and what they
 * leave goes to the large ones. What is left at the end goes to those that were cut short.
 */
#pragma once

#include "job/state.h"

/* Leaves every cluster with its best plans. */
void take_turns(job *j, double until);
