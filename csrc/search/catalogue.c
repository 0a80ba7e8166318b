#include "search/catalogue.h"

static void add_shapes(pool *p, catalogue *c, int32_t index) {
    item_type *type = &c->types.at[index];
    const item *it = &c->instance->items[type->item];
    type->least[X] = type->least[Y] = INT32_MAX;
    for (int rotated = 0; rotated <= it->may_rotate; rotated++) {
        shape s = {.type = index, .rotated = rotated};
        oriented_size(it, rotated, s.size);
        if (!can_be_cut(s.size, c->sheet, c->instance->stages))
            continue;
        PUSH(p, c->shapes, s);
        for (int a = X; a <= Y; a++)
            type->least[a] = MIN(type->least[a], s.size[a]);
    }
}

void catalogue_lay_out(pool *p, catalogue *c, const int32_t *order) {
    c->bias = NEW(p, uint64_t, c->types.count + 1);
    c->overflow = NEW(p, uint64_t, c->types.count + 1);
    int word = 0, shift = 0;
    for (int32_t i = 0; i < c->types.count; i++) {
        item_type *type = &c->types.at[order ? order[i] : i];
        type->word = type->shift = 0;
        type->mask = 0;
        if (!type->scarce || !type->count)
            continue;
        int bits = 64 - __builtin_clzll((uint64_t)type->count);
        if (shift + bits + 1 > 64) {
            word++;
            shift = 0;
        }
        type->word = word;
        type->shift = shift;
        type->mask = ((uint64_t)1 << bits) - 1;
        c->bias[word] |= (type->mask - (uint64_t)type->count) << shift;
        c->overflow[word] |= (type->mask + 1) << shift;
        shift += bits + 1;
    }
    c->words = word + 1;
}

void catalogue_finish(pool *p, catalogue *c) {
    RESERVE(p, c->shapes, c->types.count + 1); /* never null, so that loops may add its count */
    for (int32_t i = 0; i < c->types.count; i++)
        add_shapes(p, c, i);
    catalogue_lay_out(p, c, NULL);
    /* Under one exact stage only spanning shapes were listed, and any row of them is exact. */
    c->stages.exact &= c->stages.limit > 1;
}
