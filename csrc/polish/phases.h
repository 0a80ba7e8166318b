/* The phases of the polish. Each offers what it finds, and returns once it seems unable to gain. */
#pragma once

#include "polish/form.h"

/* Looks for a plan in three stages that costs no more. It starts its own threads. */
void make_shallow(pool *p, goal *g);

/* Plans all sheets afresh with the staged engine, which aims at a large strip on the last. */
void replan_by_beam(pool *p, goal *g);

/* Shortens the last sheet, and finds room for what no longer fits. */
void widen_offcut(pool *p, goal *g);

/* Merges two stacks of equal sheets, and finds room for what is then left over. */
void merge_layouts(pool *p, goal *g);

/* Looks for fewer cuts, stages and shavings. */
void tidy_cuts(pool *p, goal *g);
