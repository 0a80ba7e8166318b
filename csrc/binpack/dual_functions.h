/* The cheap bounds: area, and area after dual feasible functions. */
#pragma once

#include "binpack/prices.h"

/* Each item priced by its area. */
void price_by_area(const instance *in, prices out);

/* The best prices among products of two dual feasible functions, one for each axis. Such a function
 * maps lengths so that any row that fits still fits, so the mapped areas of a layout stay within
 * the mapped sheet (Fekete and Schepers, 2004). Where stocks differ in size, prices by area. */
void price_by_dual_functions(pool *p, const instance *in, prices out);

/* Such a pair: the mapped lengths by axis, then by whether the item is turned, then by item. */
typedef struct {
    const int32_t *values[2][2];
} scales;

/* The same, and the pair, from `p`. False, having done nothing, where stocks differ in size. */
bool find_scales(pool *p, const instance *in, prices out, scales *pair);

/* For a strip along y: the best function of the width alone. The capacity is that of a slice one
 * unit thick. */
void price_slices_by_dual_functions(pool *p, const instance *in, prices out);
