#include "polish/form.h"

typedef struct {
    int64_t strip, roughness;
    int stages;
} look;

static bool look_at(pool *p, cut_tree *tree, const instance *in, const plan *pl, int64_t index,
                    bool for_strip, length shaving, look *out) {
    task_spend(p->task, 1000 * pl->patterns.at[index].count);
    if (!cut_tree_build_neat(p, tree, in, pl, index, for_strip))
        return false;
    *out = (look){tree->strip, CUT_WEIGHT * tree->cuts + STAGE_WEIGHT * tree->stages, tree->stages};
    for (const cut_node *n = tree->nodes.at; n < tree->nodes.at + tree->nodes.count; n++) {
        length spare = n->room[n->axis] - n->size[n->axis];
        out->roughness += SHAVING_WEIGHT * (spare > 0 && spare <= shaving);
    }
    return true;
}

/* Only the emptier sheets can have it, so the others need no tree. */
static int64_t sheet_with_largest_strip(pool *p, cut_tree *tree, const instance *in,
                                        const plan *pl) {
    int64_t best = emptiest_pattern(in, pl);
    look seen = {0}, other;
    look_at(p, tree, in, pl, best, true, 0, &seen);
    for (int64_t i = 0, emptiest = best; i < pl->patterns.count; i++) {
        int64_t waste =
            area_of(in->stocks[pl->patterns.at[i].stock].size) - pattern_area(in, pl, i);
        if (i != emptiest && waste > seen.strip && look_at(p, tree, in, pl, i, true, 0, &other) &&
            other.strip > seen.strip) {
            seen = other;
            best = i;
        }
    }
    return best;
}

static bool measure(pool *p, const goal *g, plan *pl, form *out, int64_t *strip) {
    const instance *in = &g->instance;
    cut_tree tree = {0};
    int64_t last = pl->patterns.count - 1, chosen = sheet_with_largest_strip(p, &tree, in, pl);
    pattern moved = pl->patterns.at[chosen];
    pl->patterns.at[chosen] = pl->patterns.at[last];
    pl->patterns.at[last] = moved;
    int64_t roughness = 0, deep = 0;
    for (int64_t i = 0; i <= last; i++) {
        look seen;
        if (!look_at(p, &tree, in, pl, i, i == last, g->shaving, &seen))
            return false;
        roughness += seen.roughness * pl->patterns.at[i].copies;
        deep |= seen.stages > SHALLOW_STAGES;
        *strip = seen.strip;
    }
    *out = g->layouts_first ? (form){{deep, last, -*strip, roughness}}
                            : (form){{deep, -*strip, last, roughness}};
    return true;
}

int64_t goal_offer(pool *p, goal *g, plan *pl) {
    pool *scratch = pool_open(p);
    form measured;
    int64_t strip = -1;
    if (measure(scratch, g, pl, &measured, &strip))
        incumbent_refine(g->best, p->task, pl, measured);
    else
        strip = -1;
    pool_close(scratch);
    return strip;
}

int stages_needed(pool *p, const instance *in, const plan *pl) {
    pool *scratch = pool_open(p);
    cut_tree tree = {0};
    look seen;
    int most = SHALLOW_STAGES;
    for (int64_t i = 0; i < pl->patterns.count; i++)
        if (look_at(scratch, &tree, in, pl, i, false, 0, &seen))
            most = MAX(most, seen.stages);
    pool_close(scratch);
    return most;
}

int64_t goal_strip(goal *g) {
    return -incumbent_form(g->best).ranks[g->layouts_first ? 2 : 1];
}
