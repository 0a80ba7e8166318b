#include "shelves/shelf_tree.h"

#include <math.h>
#include <string.h>

#include "shelves/shelf_lp.h"

enum {
    MOST_ITEMS = 250,     /* the LP is dense, with up to five rows for each */
    MOST_PIECES = 100000, /* so that prices add up within 64 bits */
    MOST_CELLS = 2000000, /* of the table of widths, times the items */
    DIVES_PER_STEP = 4,   /* that fail, for which a node waits as if its bound were one higher */
    DIVING_ONE_IN = 4,    /* of the work, on nodes that could be branched on */
    ROOT = 0
};

static const double WHOLE_WITHIN = 1e-4, DIVE_NOISE = 0.3;

/* It narrows one level's range, within those of its ancestors. */
typedef struct {
    int32_t parent, level, dives;
    int64_t least, most, bound;
} node;

struct shelf_tree {
    pool *pool;
    const instance *instance;
    incumbent *best;
    shelf_lp *lp;
    LIST(node) nodes;
    int_list open;
    shelf_order whole, order;
    double *numbers;   /* by level */
    LIST(double) uses; /* by shelf */
    plan plan;
    int64_t work, diving_work;
};

bool suits_shelves(const instance *in) {
    return in->stages.limit == 2 && in->stages.first == Y && !in->stages.exact &&
           in->item_count <= MOST_ITEMS && count_pieces(in) <= MOST_PIECES &&
           (int64_t)in->item_count * in->stocks->size[X] <= MOST_CELLS;
}

static shelf_order new_order(shelf_tree *s) {
    int64_t levels = s->lp->heights.count;
    return (shelf_order){NEW(s->pool, int64_t, s->instance->item_count),
                         NEW(s->pool, int64_t, levels), NEW(s->pool, int64_t, levels)};
}

/* The shelves that reach a height must be wide enough for the items that cannot lie lower, and
 * each has an item of that height or more. */
static void set_ranges(shelf_tree *s) {
    const instance *in = s->instance;
    for (int i = 0; i < in->item_count; i++)
        s->whole.counts[i] = in->items[i].count;
    for (int64_t level = 0; level < s->lp->heights.count; level++) {
        int64_t width = 0;
        for (const item *it = in->items; it < in->items + in->item_count; it++) {
            length narrow = it->may_rotate ? MIN(it->size[X], it->size[Y]) : it->size[X];
            length high = it->may_rotate ? MAX(it->size[X], it->size[Y]) : it->size[Y];
            width += shortest_way(in, it) >= s->lp->heights.at[level] ? it->count * narrow : 0;
            s->whole.most[level] += high >= s->lp->heights.at[level] ? it->count : 0;
        }
        s->whole.least[level] = (int64_t)divide_up(width, in->stocks->size[X]);
    }
}

static void open_node(shelf_tree *s, node added) {
    int32_t index = (int32_t)PUSH(s->pool, s->nodes, added);
    PUSH(s->pool, s->open, index);
}

shelf_tree *shelf_tree_new(pool *p, const instance *in, incumbent *best) {
    shelf_tree *s = NEW(p, shelf_tree, 1);
    *s = (shelf_tree){p, in, best, shelf_lp_new(p, in)};
    s->whole = new_order(s);
    s->order = new_order(s);
    s->numbers = NEW(p, double, s->lp->heights.count);
    set_ranges(s);
    open_node(s, (node){0});
    return s;
}

/* The least length that is of no use. */
static int64_t enough(const shelf_tree *s) {
    int64_t value = s->best->value;
    return MIN(value, (int64_t)s->instance->stocks->size[Y] + 1);
}

/* No more shelves reach a height than reach a lower one. Tells whether any numbers remain. */
static bool load(shelf_tree *s, int32_t index) {
    shelf_order *o = &s->order;
    int64_t levels = s->lp->heights.count;
    memcpy(o->counts, s->whole.counts, (size_t)s->instance->item_count * sizeof *o->counts);
    memcpy(o->least, s->whole.least, (size_t)levels * sizeof *o->least);
    memcpy(o->most, s->whole.most, (size_t)levels * sizeof *o->most);
    for (const node *n; index != ROOT; index = n->parent) {
        n = &s->nodes.at[index];
        o->least[n->level] = MAX(o->least[n->level], n->least);
        o->most[n->level] = MIN(o->most[n->level], n->most);
    }
    for (int64_t low = 1, high = levels - 2; low < levels; low++, high--) {
        o->most[low] = MIN(o->most[low], o->most[low - 1]);
        o->least[high] = MAX(o->least[high], o->least[high + 1]);
    }
    for (int64_t level = 0; level < levels; level++)
        if (o->least[level] > o->most[level])
            return false;
    return true;
}

static void read_solution(shelf_tree *s) {
    RESERVE(s->pool, s->uses, s->lp->shelves.count + 1);
    s->uses.count = s->lp->shelves.count;
    shelf_lp_solution(s->lp, &s->order, s->numbers, s->uses.at);
}

/* ---- Dives ---- */

/* Puts those of the shelf's items that are still wanted at `y`. Returns their height. */
static length cut_shelf(shelf_tree *s, const shelf *one, int64_t y) {
    length x = 0, height = 0;
    for (int64_t k = one->first; k < one->first + one->count; k++) {
        const shelf_way *way = &s->lp->ways.at[s->lp->contents.at[k]];
        if (!s->order.counts[way->item])
            continue;
        s->order.counts[way->item]--;
        plan_place(s->pool, &s->plan, way->item, (length[]){x, (length)y}, way->rotated);
        x += way->size[X];
        height = MAX(height, way->size[Y]);
    }
    for (int64_t l = 0; l < s->lp->heights.count && s->lp->heights.at[l] <= height; l++) {
        s->order.least[l] -= s->order.least[l] > 0;
        s->order.most[l] -= s->order.most[l] > 0;
    }
    return height;
}

static bool is_wanted(const shelf_tree *s, const shelf *one) {
    for (int64_t k = one->first; k < one->first + one->count; k++)
        if (s->order.counts[s->lp->ways.at[s->lp->contents.at[k]].item])
            return true;
    return false;
}

/* Cuts the shelves that the LP uses whole, or else one that it uses much. Returns the new end. */
static int64_t round_solution(shelf_tree *s, int64_t y, int64_t limit) {
    const shelf *all = s->lp->shelves.at, *chosen = NULL;
    int64_t start = y;
    double most = 0;
    for (int64_t k = 0; k < s->uses.count; k++) {
        double use = s->uses.at[k];
        for (; use > 1 - WHOLE_WITHIN && y < limit; use--)
            y += cut_shelf(s, &all[k], y);
        if (use > WHOLE_WITHIN && is_wanted(s, &all[k]) &&
            (use += DIVE_NOISE * random_unit(&s->pool->task->rng)) > most) {
            most = use;
            chosen = &all[k];
        }
    }
    return y > start ? y : chosen ? y + cut_shelf(s, chosen, y) : limit;
}

/* From the LP's last solution, with the loaded order, which it uses up. */
static void dive(shelf_tree *s) {
    task *t = s->pool->task;
    int64_t limit = enough(s), pieces = count_pieces(s->instance), started = t->work;
    plan_clear(&s->plan);
    plan_open(s->pool, &s->plan, 0, 1);
    for (int64_t y = 0; (y = round_solution(s, y, limit)) < limit; read_solution(s)) {
        if (s->plan.placements.count == pieces) {
            TALLY_BY(t, shelf_plans, incumbent_offer(s->best, t, &s->plan));
            break;
        }
        if (y + shelf_lp_bound(s->lp, &s->order, limit - y) >= limit)
            break;
    }
    s->diving_work += t->work - started;
}

/* ---- The tree ---- */

/* The number that is furthest from whole, weighed by its height; -1 if all are whole. */
static int32_t level_to_branch_on(const shelf_tree *s) {
    int32_t chosen = -1;
    double most = 0;
    for (int32_t level = 0; level < s->lp->heights.count; level++) {
        double off = fabs(s->numbers[level] - round(s->numbers[level]));
        if (off > WHOLE_WITHIN && off * s->lp->heights.at[level] >= most) {
            most = off * s->lp->heights.at[level];
            chosen = level;
        }
    }
    return chosen;
}

static void explore(shelf_tree *s, int32_t index) {
    task *t = s->pool->task;
    TALLY(t, shelf_nodes);
    int64_t bound = load(s, index) ? shelf_lp_bound(s->lp, &s->order, enough(s)) : INCOMPLETE;
    bound = s->nodes.at[index].bound = MAX(bound, s->nodes.at[index].bound);
    if (bound >= enough(s))
        return;
    read_solution(s);
    int32_t level = level_to_branch_on(s);
    if (level < 0) {
        s->nodes.at[index].dives++;
        PUSH(s->pool, s->open, index);
    } else {
        int64_t fewer = (int64_t)s->numbers[level];
        open_node(s, (node){index, level, 0, 0, fewer, bound});
        open_node(s, (node){index, level, 0, fewer + 1, MOST_PIECES, bound});
    }
    if (level < 0 || s->diving_work * DIVING_ONE_IN <= s->work)
        dive(s);
}

static int64_t rank_of(const node *n) {
    return DIVES_PER_STEP * n->bound + n->dives;
}

/* Drops the nodes that cannot hold a better plan, and takes the bound from the others. Returns the
 * place of the next to explore, which is the latest of the lowest, or -1. */
static int64_t survey(shelf_tree *s) {
    task *t = s->pool->task;
    int64_t limit = enough(s), bound = limit, next = -1, kept = 0;
    for (int64_t k = 0; k < s->open.count; k++) {
        const node *n = &s->nodes.at[s->open.at[k]];
        if (n->bound >= limit)
            continue;
        bound = MIN(bound, n->bound);
        next = next < 0 || rank_of(n) <= rank_of(&s->nodes.at[s->open.at[next]]) ? kept : next;
        s->open.at[kept++] = s->open.at[k];
    }
    s->open.count = kept;
    TALLY_BY(t, bound_by_shelves, strip_bound(s->best, t, bound));
    task_spend(t, 5 * kept);
    return next;
}

void shelf_tree_run(shelf_tree *s, int64_t work) {
    task *t = s->pool->task;
    for (int64_t end = t->work + work, next; (next = survey(s)) >= 0 && t->work < end;) {
        int64_t started = t->work;
        int32_t index = s->open.at[next];
        memmove(s->open.at + next, s->open.at + next + 1,
                (size_t)(--s->open.count - next) * sizeof *s->open.at);
        explore(s, index);
        s->work += t->work - started;
    }
}

/* ---- The same tree depth first, for a certificate ---- */

static int64_t length_of_least(const shelf_tree *s) {
    const length *heights = s->lp->heights.at;
    int64_t total = 0;
    for (int64_t level = 0; level < s->lp->heights.count; level++)
        total += s->order.least[level] * (heights[level] - (level ? heights[level - 1] : 0));
    return total;
}

/* The step for an open node: a leaf if it is refuted. False if it can be neither. */
static bool settle_node(shelf_tree *s, int32_t index, int64_t least_length, shelf_step *out) {
    const shelf_lp *lp = s->lp;
    *out = (shelf_step){-1};
    if (!load(s, index) || length_of_least(s) >= least_length)
        return true;
    if (shelf_lp_bound(s->lp, &s->order, least_length) >= least_length) {
        out->prices = COPY(s->pool, lp->prices, s->instance->item_count);
        out->capacities = COPY(s->pool, lp->capacities, lp->heights.count);
        return true;
    }
    read_solution(s);
    if ((out->level = level_to_branch_on(s)) >= 0)
        out->at = (int64_t)s->numbers[out->level];
    return out->level >= 0;
}

bool shelf_tree_prove(shelf_tree *s, int64_t least_length, shelf_proof *out) {
    *out = (shelf_proof){s->lp->heights.at, s->lp->heights.count, s->lp->scale};
    while (s->open.count) {
        int32_t index = POP(s->open);
        shelf_step step;
        if (!settle_node(s, index, least_length, &step))
            return false;
        PUSH(s->pool, out->steps, step);
        if (step.level >= 0) {
            open_node(s, (node){index, step.level, 0, step.at + 1, MOST_PIECES});
            open_node(s, (node){index, step.level, 0, 0, step.at});
        }
    }
    return true;
}
