#include "certify/json.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum { LONGEST_PIECE = 160 };

typedef struct {
    pool *pool;
    const normalised *from;
    LIST(char) text;
    int_list items; /* by place in the list of rows */
} writer;

static void put(writer *w, const char *format, ...) {
    RESERVE(w->pool, w->text, w->text.count + LONGEST_PIECE);
    va_list arguments;
    va_start(arguments, format);
    w->text.count += vsnprintf(w->text.at + w->text.count, LONGEST_PIECE, format, arguments);
    va_end(arguments);
}

static void put_entry(writer *w, int64_t place, int64_t value) {
    put(w, "%s%" PRId64, place ? ", " : "", value);
}

static void put_scale(writer *w, const sheet_proof *sheet, const length size[2], int axis) {
    const instance *in = &w->from->instance;
    const char *comma = "";
    put(w, ", \"%s\": [", axis == X ? "x" : "y");
    for (int i = 0; i < in->item_count; i++)
        for (int rotated = 0; rotated <= in->items[i].may_rotate; rotated++) {
            length side = in->items[i].size[axis ^ rotated];
            if (side <= size[axis] && sheet->scales.values[axis][rotated][i]) {
                put(w, "%s[%d, %d]", comma, side, sheet->scales.values[axis][rotated][i]);
                comma = ", ";
            }
        }
    put(w, "]");
}

static void put_tables(writer *w, const sheet_proof *sheet) {
    put(w, ", \"shrink\": [");
    for (int a = X; a <= Y; a++) {
        uint64_t whole = (uint64_t)1 << 32;
        put(w, sheet->shrink[a] == whole ? "%s1" : "%s\"%" PRIu64 "/%" PRIu64 "\"", a ? ", " : "",
            sheet->shrink[a], whole);
    }
    put(w, "], \"tables\": [\n    ");
    put(w, sheet->shift >= 0 ? "{\"scale\": %" PRId64 : "{\"scale\": \"1/%" PRId64 "\"",
        (int64_t)1 << abs(sheet->shift));
    put(w, ", \"values\": [");
    for (int64_t place = 0; place < w->items.count; place++)
        put_entry(w, place, sheet->values[w->items.at[place]]);
    put(w, "]}]");
}

static void put_sheet(writer *w, const proof *found, int s) {
    static const char *const rules[] = {"area", "scales", "slices", "knapsack", "middle"};
    const sheet_proof *sheet = &found->sheets[s];
    put(w, "%s\n   {\"stock\": %d, \"capacity\": %" PRId64 ", \"rule\": \"%s\"", s ? "," : "",
        w->from->stock_row[s], found->prices.capacities[s], rules[sheet->rule]);
    for (int axis = X; axis <= Y && sheet->rule == BY_SCALES; axis++)
        put_scale(w, sheet, w->from->instance.stocks[s].size, axis);
    if (sheet->rule == BY_KNAPSACK || sheet->rule == BY_MIDDLE)
        put_tables(w, sheet);
    put(w, "}");
}

static void put_rows(writer *w) {
    const normalised *from = w->from;
    put(w, "\"rows\": [");
    for (int32_t i = 0, place = 0; i < from->instance.item_count; i++)
        for (int64_t left = from->instance.items[i].count; left > 0; place++) {
            left -= from->problem->items.at[from->rows[place]].count;
            put_entry(w, place, from->rows[place]);
            PUSH(w->pool, w->items, i);
        }
    put(w, "]");
}

/* The lowest that has all the rules in use, so that older verifiers read what they can. */
static int version_of(const instance *in, const proof *found) {
    for (int s = 0; s < in->stock_count; s++)
        if (found->sheets[s].rule == BY_MIDDLE)
            return 2;
    return 1;
}

char *proof_as_json(pool *p, const normalised *from, const proof *found, int64_t bound) {
    static const char *const problems[] = {"kp", "bpp", "spp"};
    writer w = {p, from};
    put(&w, "{\"certificate\": %d, \"problem\": \"%s\", \"bound\": %" PRId64 ", \"groups\": [\n",
        version_of(&from->instance, found), problems[task_settings(p->task)->problem], bound);
    put(&w, " {\"bound\": %" PRId64 ", \"step\": [%d, %d],\n  ", bound, from->unit[X],
        from->unit[Y]);
    put_rows(&w);
    put(&w, ",\n  \"weights\": [");
    for (int64_t place = 0; place < w.items.count; place++)
        put_entry(&w, place, found->prices.items[w.items.at[place]]);
    put(&w, "],\n  \"sheets\": [");
    for (int s = 0; s < from->instance.stock_count; s++)
        put_sheet(&w, found, s);
    put(&w, "]}]}\n");
    return w.text.at;
}
