/* How a pass keeps a node. There may be many millions, so each is packed into a few words:
 *
 *   the handles of its two parts, and its axis;
 *   its profit and its size, in one word if they are small enough, and otherwise in two;
 *   its counts, but for the first word.
 *
 * That word and the reduced profit are in arrays of their own, as the inner loops read only those.
 */
#pragma once

#include "knapsack/middle/sieve.h"

/* A handle is a page's number, and a word's place in that page. */
enum { PAGE_BITS = 20, HANDLE_BITS = 31, MOST_PAGES = 1 << (HANDLE_BITS - PAGE_BITS) };

typedef struct {
    int words;       /* of a record */
    int count_words; /* with the first */
    bool is_narrow;  /* profits take 32 bits, and lengths 16 */
    const uint64_t *bias, *overflow;
} format;

/* A kept node. */
typedef struct {
    const uint64_t *record;
    uint64_t first_word;
    handle handle;
    int32_t reduced;
} kept;

static inline format format_for(const catalogue *c, int64_t most_profit) {
    bool is_narrow = most_profit <= UINT32_MAX && MAX(c->sheet[X], c->sheet[Y]) <= UINT16_MAX;
    return (format){(is_narrow ? 1 : 2) + c->words, c->words, is_narrow, c->bias, c->overflow};
}

/* It can be indexed from 1, as the node's own counts. */
static inline const uint64_t *later_counts(const format *f, const uint64_t *record) {
    return record + f->words - f->count_words;
}

static inline void pack(const format *f, const node *n, uint64_t *record) {
    uint64_t width = (uint64_t)n->size[X], height = (uint64_t)n->size[Y];
    *record++ =
        (uint64_t)n->axis << 2 * HANDLE_BITS | (uint64_t)n->parts[1] << HANDLE_BITS | n->parts[0];
    if (f->is_narrow) {
        *record++ = (uint64_t)n->profit << 32 | height << 16 | width;
    } else {
        *record++ = (uint64_t)n->profit;
        *record++ = height << 32 | width;
    }
    for (int w = 1; w < f->count_words; w++)
        *record++ = n->counts[w];
}

static inline int64_t profit_in(const format *f, const uint64_t *record) {
    return (int64_t)(f->is_narrow ? record[1] >> 32 : record[1]);
}

static inline length size_in(const format *f, const uint64_t *record, int axis) {
    return f->is_narrow ? (uint16_t)(record[1] >> 16 * axis)
                        : (length)(uint32_t)(record[2] >> 32 * axis);
}

/* All but the reduced profit and the counts. */
static inline void unpack_outline(const format *f, const uint64_t *record, node *out) {
    const uint64_t mask = ((uint64_t)1 << HANDLE_BITS) - 1;
    *out = (node){{(handle)(record[0] & mask), (handle)(record[0] >> HANDLE_BITS & mask)},
                  profit_in(f, record),
                  {size_in(f, record, X), size_in(f, record, Y)},
                  .axis = (int32_t)(record[0] >> 2 * HANDLE_BITS)};
}

static inline void unpack(const format *f, kept k, node *out) {
    unpack_outline(f, k.record, out);
    out->reduced = k.reduced;
    out->counts[0] = k.first_word;
    for (int w = 1; w < f->count_words; w++)
        out->counts[w] = later_counts(f, k.record)[w];
}

/* Writes all but the size of what two make together, unless that has too many of some item. */
static inline bool combine(const format *f, kept a, kept b, int axis, node *out) {
    const uint64_t *left = later_counts(f, a.record), *right = later_counts(f, b.record);
    uint64_t over = ((out->counts[0] = a.first_word + b.first_word) + f->bias[0]) & f->overflow[0];
    for (int w = 1; w < f->count_words; w++)
        over |= ((out->counts[w] = left[w] + right[w]) + f->bias[w]) & f->overflow[w];
    if (over)
        return false;
    out->parts[0] = a.handle;
    out->parts[1] = b.handle;
    out->profit = profit_in(f, a.record) + profit_in(f, b.record);
    out->reduced = a.reduced + b.reduced;
    out->axis = axis;
    return true;
}

/* Whether the items of a node and of a kept one can be had together. */
static inline bool agrees_with(const format *f, const node *n, kept k) {
    uint64_t over = (n->counts[0] + k.first_word + f->bias[0]) & f->overflow[0];
    for (int w = 1; w < f->count_words; w++)
        over |= (n->counts[w] + later_counts(f, k.record)[w] + f->bias[w]) & f->overflow[w];
    return !over;
}
