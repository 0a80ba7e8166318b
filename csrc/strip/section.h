/* A part of a strip's plan, as an instance of its own. */
#pragma once

#include "core/cut_tree.h"

/* Starts zeroed. */
typedef struct {
    instance instance; /* with the section's items only, and a stock of its own */
    int_list origins;  /* by item: the same in the whole instance */
    plan plan;         /* of the section, from 0 up */
    plan rest;         /* all else, pushed together */
    length length, rest_length;
    bool is_whole;
} section;

/* Draws shelves, which lie between cuts across the strip, up to about `most_pieces`. Those with
 * more waste come more often. Items that the plan lacks join the section, which then is all. */
void section_choose(pool *p, section *s, const instance *in, const plan *from, int64_t most_pieces);

/* Overwrites `out` with the whole plan, in which `packed` takes the section's place. */
void section_join(pool *p, const section *s, const plan *packed, plan *out);
