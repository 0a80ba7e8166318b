/* The local search for a shorter strip.
 *
 * It takes a section of the best plan, which is some of the pieces between its cuts across the
 * strip, or all. It makes that section shorter, and looks for room for the items that fall off.
 */
#pragma once

#include "core/incumbent.h"

typedef struct shortener shortener;

shortener *shortener_new(pool *p, const instance *in, incumbent *best);

/* Goes on from where it stood for about this much work. */
void shortener_run(shortener *s, int64_t work);
