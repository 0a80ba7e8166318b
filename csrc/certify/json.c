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

static void put_lifted(writer *w, const bool *is_lifted) {
    put(w, ", \"lifted\": [");
    for (int64_t place = 0, count = 0; place < w->items.count; place++)
        if (is_lifted[w->items.at[place]])
            put_entry(w, count++, place);
    put(w, "]");
}

static void put_sheet(writer *w, const weighing *found, int s) {
    static const char *const rules[] = {"area", "scales", "slices", "knapsack", "middle"};
    const sheet_proof *sheet = &found->sheets[s];
    put(w, "%s\n   {\"stock\": %d, \"capacity\": %" PRId64 ", \"rule\": \"%s\"", s ? "," : "",
        w->from->stock_row[s], found->prices.capacities[s], rules[sheet->rule]);
    if (found->mix)
        put(w, ", \"copies\": %" PRId64, found->mix[s]);
    for (int axis = X; axis <= Y && sheet->rule == BY_SCALES; axis++)
        put_scale(w, sheet, w->from->instance.stocks[s].size, axis);
    if (sheet->is_lifted)
        put_lifted(w, sheet->is_lifted);
    if (sheet->rule == BY_KNAPSACK || sheet->rule == BY_MIDDLE)
        put_tables(w, sheet);
    put(w, "}");
}

static void put_list(writer *w, const char *name, const int64_t *values, int64_t count) {
    put(w, "\"%s\": [", name);
    for (int64_t k = 0; k < count; k++)
        put_entry(w, k, values[k]);
    put(w, "]");
}

static void put_step(writer *w, const journal *j, const journal_step *step) {
    static const char *const kinds[] = {"sift", "cut", "branch", "end"};
    put(w, "{\"step\": \"%s\"", kinds[step->kind]);
    if (step->kind == STEP_BRANCH)
        put(w, ", \"sheet\": %d, \"at\": %" PRId64, step->stock, step->at);
    for (int64_t k = 0; k < step->count; k++) {
        const term *one = &j->terms.at[step->first + k];
        put(w, "%s[%" PRId64 ", %" PRId64 "]", k ? ", " : ", \"terms\": [", one->index, one->value);
    }
    put(w, step->count ? "]}" : "}");
}

static void put_weighing(writer *w, const weighing *found) {
    put(w, "\"weights\": [");
    for (int64_t place = 0; place < w->items.count; place++)
        put_entry(w, place, found->prices.items[w->items.at[place]]);
    put(w, "],\n  \"sheets\": [");
    for (int s = 0; s < w->from->instance.stock_count; s++)
        put_sheet(w, found, s);
    put(w, "]");
    for (int64_t k = 0; k < found->steps.steps.count; k++) {
        put(w, k ? ",\n   " : ",\n  \"search\": [\n   ");
        put_step(w, &found->steps, &found->steps.steps.at[k]);
    }
    put(w, found->steps.steps.count ? "]" : "");
}

static void put_cases(writer *w, const proof *found) {
    put(w, ",\n  \"cases\": [");
    for (int64_t k = 0; k < found->cases.count; k++) {
        put(w, k ? ",\n  {" : "\n  {");
        put_weighing(w, &found->cases.at[k]);
        put(w, "}");
    }
    put(w, "]");
}

static void put_shelf_step(writer *w, const shelf_proof *shelves, const shelf_step *step) {
    put(w, "{");
    if (step->level >= 0) {
        put(w, "\"level\": %d, \"at\": %" PRId64, step->level, step->at);
    } else if (step->prices) {
        put_list(w, "weights", step->prices, w->from->instance.item_count);
        put(w, ", ");
        put_list(w, "capacities", step->capacities, shelves->levels);
    }
    put(w, "}");
}

static void put_shelves(writer *w, const shelf_proof *shelves) {
    put(w, ",\n  \"shelves\": {\"scale\": %" PRId64 ", \"heights\": [", shelves->scale);
    for (int64_t level = 0; level < shelves->levels; level++)
        put_entry(w, level, shelves->heights[level]);
    put(w, "], \"tree\": [");
    for (int64_t k = 0; k < shelves->steps.count; k++) {
        put(w, k ? ",\n   " : "\n   ");
        put_shelf_step(w, shelves, &shelves->steps.at[k]);
    }
    put(w, "]}");
}

static void put_kinds(writer *w) {
    put(w, ",\n  \"kinds\": [");
    for (int64_t place = 0; place < w->items.count; place++)
        put_entry(w, place, w->items.at[place]);
    put(w, "]");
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
    int version = found->cases.count || found->shelves.steps.count ? 3 : 1;
    for (int s = 0; s < in->stock_count; s++) {
        const sheet_proof *sheet = &found->first.sheets[s];
        version = MAX(version, sheet->is_lifted ? 3 : sheet->rule == BY_MIDDLE ? 2 : 1);
    }
    return version;
}

char *proof_as_json(pool *p, const normalised *from, const proof *found, int64_t bound) {
    static const char *const problems[] = {"kp", "bpp", "spp"};
    writer w = {p, from};
    put(&w, "{\"certificate\": %d, \"problem\": \"%s\", \"bound\": %" PRId64 ", \"groups\": [\n",
        version_of(&from->instance, found), problems[task_settings(p->task)->problem], bound);
    put(&w, " {\"bound\": %" PRId64 ", \"step\": [%d, %d],\n  ", bound, from->unit[X],
        from->unit[Y]);
    put_rows(&w);
    put(&w, ",\n  ");
    put_weighing(&w, &found->first);
    if (found->cases.count || found->shelves.steps.count)
        put_kinds(&w);
    if (found->cases.count)
        put_cases(&w, found);
    if (found->shelves.steps.count)
        put_shelves(&w, &found->shelves);
    put(&w, "}]}\n");
    return w.text.at;
}
