/* Plans without any waste, from the items up.
 *
 * If sheets can be cut into exactly these items, then every two pieces that one cut parts have an
 * equal side. So blocks are joined by equal sides and taken apart again at random, and joins are
 * favoured (Metropolis et al., 1953). Joins by chance soon find no partner, and the true ones do.
 */
#pragma once

#include "core/incumbent.h"

typedef struct jigsaw jigsaw;

/* For bin packing or a strip. Null unless some of the sheets have just the items' area, and there
 * is no limit on stages. */
jigsaw *jigsaw_new(pool *p, incumbent *best);

/* Whether a plan without waste may still exist, and would be better. It takes null too. */
bool jigsaw_suits(const jigsaw *j);

/* Goes on for about this much work. */
void jigsaw_run(jigsaw *j, int64_t work);
