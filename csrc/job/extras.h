/* Copies beyond the counts. Once the stock is settled, they fill as much of its waste as is found
 * to fit. */
#pragma once

#include "job/state.h"

bool has_extras(const job *j);

/* Replaces the best plans of the materials that have any. */
void add_extras(job *j, double until);
