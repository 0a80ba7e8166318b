/* What leaving an item out costs a search. It starts as the item's area. Items that stay out gain
 * weight, so that others take a turn, and all weights drift back. */
#pragma once

#include "core/instance.h"

typedef struct {
    double gain; /* the factor for an item that is left out */
    double step; /* and the share of its area that is added */
    double kept; /* the share of what a weight has above the area */
} reweighing;

static inline void weigh_by_area(const instance *in, double *weights) {
    for (int i = 0; i < in->item_count; i++)
        weights[i] = (double)area_of(in->items[i].size);
}

static inline void reweigh_items(const instance *in, double *weights, reweighing by,
                                 const int32_t *left_out, int64_t count) {
    for (int64_t k = 0; k < count; k++)
        weights[left_out[k]] =
            weights[left_out[k]] * by.gain + by.step * (double)area_of(in->items[left_out[k]].size);
    for (int i = 0; i < in->item_count; i++) {
        double area = (double)area_of(in->items[i].size);
        weights[i] = area + (weights[i] - area) * by.kept;
    }
}
