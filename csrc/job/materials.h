/* A job's materials: which rows each has, which of them share stock, and the problem that an engine
 * gets for one. */
#pragma once

#include "job/state.h"

/* Fills in the job's materials and clusters. */
void split_into_materials(job *j);

/* Null if it has no items to cut. */
material *find_material(const job *j, int32_t number);

/* The place of a job's row among a material's, or NO_ROW. */
int32_t place_among(const int32_t *rows, int32_t count, int64_t row);

/* Its rows of stock in a new array, at a cost of 1 if the job counts sheets. */
stock *stocks_of(pool *p, const job *j, const material *m);

/* With the material's own rules and rows, and the saw's rate in the unit of the job's value. */
g2p_problem problem_of(pool *p, const job *j, const order *o);
