/* One material for a beam saw.
 *
 * Without the saw's rules and its time the problem is a relaxation, which gives the bound and a
 * plan to start from. The saw's own search (saw/search.h) goes on from there. Where that cannot
 * keep a plant's rules, or ends too soon, fewer stages give a plan that has no recuts at all.
 */
#pragma once

#include "job/call.h"

/* Takes any problem with stock, and mostly just passes it on. */
g2p_solution *solve_for_saw(const call *c, const g2p_problem *problem);

/* Gives a plan its `saw_time` and its `saw_cost`. */
void weigh_saw_time(const call *c, const g2p_problem *problem, g2p_solution *s);

/* A copy on the job's list, with its layouts in order and its time weighed. Null if it breaks a
 * rule.
 */
g2p_solution *ready_for_saw(const call *c, const g2p_problem *problem, const g2p_solution *found);
