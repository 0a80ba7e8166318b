/* From the trees of the saw's search to a solution's layouts, with all their cuts. */
#pragma once

#include "saw/bench.h"

/* Neighbours that are alike become one layout. */
void write_sheets(pool *p, const workload *w, const sheet_list *sheets, g2p_solution *out);
