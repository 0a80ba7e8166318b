#include "binpack/peel.h"

#include <string.h>

#include "binpack/rooms.h"
#include "search/annealing.h"
#include "search/purchase.h"
#include "search/refill_move.h"

enum {
    MOST_PIECES = 2000,    /* beyond which one attempt takes several seconds */
    PIECES_PER_SHEET = 10, /* with fewer, the LP and its dives do better */
    MOST_COPIES = 4,       /* of an item on average, for the same reason */
    FEWEST_ON_STRIP = 80,  /* pieces; the search by sections reaches all of a shorter list */
    FIRST_LOSS = 5,        /* in average items: what the last rooms are first expected to waste */
    PROVING_ONE_IN = 5,    /* attempts */
    SMALL_AREA = 500, /* of an average item: tables are then so small that every other one proves */
    DRAWS = 300,      /* of sets of sheets */
    MOST_MISSES = 8,  /* draws in a set of sheets that are not on hand, or too dear */
    MOST_PIECES_TO_FINISH = 200,
    FINISHING_MOVES = 120 /* for each piece */
};

/* The most area that a cheaper set of sheets may have, for each of the items'. With more, it is the
 * items' shapes that keep them out. */
static const double LOOSEST = 1.06, TIGHT_STRIP = 1.01;

/* These are the middles of the ranges that attempts draw from; the results are flat around them. */
static const double ROOM_PIECES = 33, SIZE_BONUS = 0.04;

/* What an item that is left over gains, as a share of its area, and what stays of all such gains.
 */
static const double BONUS_GAIN = 0.03, BONUS_KEPT = 0.9;

/* So that an attempt that was lucky once does not bar all others. */
static const double LOSS_AGEING = 1.03;

/* Temperatures. Any hotter, and annealing undoes the exact rooms. */
static const double FINISHING_FROM = 0.035, FINISHING_TO = 0.007;

struct peeler {
    pool *pool;
    const instance *instance;
    instance strip; /* with the length that the attempt aims at */
    incumbent *best;
    double area, mean_area;
    rooms now, kept;  /* the attempt under way, and the best one of late */
    double kept_loss; /* the area that this one would have needed beyond the items' */
    double loss;      /* the same, as expected of the next */
    room_style style;
    double *bonuses;
    int64_t *counts, *drawn; /* by stock: sheets that the attempt has yet to open */
    int64_t sheets_left;
    int64_t attempts;
    bool is_under_way;
    refill_state refill;
    plan plan;
};

bool peel_suits(const incumbent *best) {
    const instance *in = best->instance;
    double area = items_area(in);
    int64_t pieces = count_pieces(in);
    /* The areas of all pieces must add up within 64 bits. */
    if (best->value == INCOMPLETE || pieces > MOST_PIECES || area >= 1e18 ||
        has_copies(in, MOST_COPIES))
        return false;
    if (best->is_strip)
        return pieces >= FEWEST_ON_STRIP &&
               (double)best->bound * in->stocks->size[X] < area * TIGHT_STRIP;
    return in->stocks->size[Y] > 1 && pieces_to_a_sheet(in) >= PIECES_PER_SHEET &&
           (in->stock_count > 1 || area_bought(in, best->value - 1) < area * LOOSEST);
}

peeler *peeler_new(pool *p, incumbent *best) {
    const instance *in = best->instance;
    peeler *r = NEW(p, peeler, 1);
    *r = (peeler){p, in, .best = best, .area = items_area(in)};
    if (best->is_strip) {
        r->strip = *in;
        r->strip.stocks = COPY(p, in->stocks, 1);
        in = r->instance = &r->strip;
    }
    r->mean_area = r->area / (double)count_pieces(in);
    r->now = rooms_new(p, in);
    r->kept = rooms_new(p, in);
    r->loss = FIRST_LOSS * r->mean_area;
    r->bonuses = NEW(p, double, in->item_count);
    r->counts = NEW(p, int64_t, in->stock_count);
    r->drawn = NEW(p, int64_t, in->stock_count);
    refill_start(&r->refill, p, in);
    return r;
}

/* Draws a set that beats the best plan, starting with the sheets of some kept rooms, and rates it:
 * lower is better. Any set with the wanted area is better than all that fall short. */
static double draw_sheets(peeler *r, int64_t rooms_kept, double wanted) {
    const instance *in = r->instance;
    task *t = r->pool->task;
    double area = 0;
    int64_t cost = 0, to_beat = r->best->value;
    memset(r->drawn, 0, (size_t)in->stock_count * sizeof *r->drawn);
    for (int64_t k = 0, misses = 0; area < wanted && misses < MOST_MISSES; k++) {
        if (k < rooms_kept && !r->kept.slices.at[k].opens)
            continue;
        int s = k < rooms_kept ? r->kept.contents.patterns.at[k].stock
                               : (int)random_below(&t->rng, in->stock_count);
        task_spend(t, 15);
        if (r->drawn[s] >= MIN(in->stocks[s].count, MOST_PIECES) ||
            cost + in->stocks[s].cost >= to_beat) {
            misses++;
            continue;
        }
        r->drawn[s]++;
        area += (double)area_of(in->stocks[s].size);
        cost += in->stocks[s].cost;
    }
    task_spend(t, 20 + in->stock_count);
    if (area < r->area || cost < r->best->bound)
        return INFINITY;
    return area >= wanted ? (double)cost : (double)to_beat * wanted / area;
}

/* A set that lets it keep all these rooms may cost a little more, as it saves their work. */
static bool choose_sheets(peeler *r, int64_t rooms_kept, double wanted) {
    rng *random = &r->pool->task->rng;
    double least = INFINITY;
    for (int draw = 0; draw < DRAWS; draw++) {
        int64_t kept = draw % 3 ? random_below(random, rooms_kept + 1) : rooms_kept;
        double rating = draw_sheets(r, kept, wanted);
        rating *= kept < rooms_kept ? 1 + r->loss / r->area / 5 : 1;
        if (rating < least) {
            least = rating;
            memcpy(r->counts, r->drawn, (size_t)r->instance->stock_count * sizeof *r->counts);
        }
    }
    return least < INFINITY;
}

/* Returns how many of the rooms can stay: those right across the strip that end within it. */
static int64_t choose_length(peeler *r, int64_t rooms_kept, double wanted) {
    length *size = r->strip.stocks->size;
    size[Y] =
        (length)MAX(MIN(wanted / size[X], (double)r->best->value - 1), (double)r->best->bound);
    r->counts[0] = 1;
    for (int64_t k = 0; k < rooms_kept; k++) {
        room *beyond = &r->kept.slices.at[k].beyond;
        if (beyond->at[X] || beyond->at[Y] >= size[Y])
            return k;
        beyond->size[Y] = size[Y] - beyond->at[Y];
    }
    return rooms_kept;
}

/* Mostly all but the last few. At least two are filled anew, or nothing could change. */
static int64_t rooms_to_keep(peeler *r) {
    double draw = random_unit(&r->pool->task->rng);
    int64_t count = r->kept.slices.count;
    return MAX(count - MAX(1 + (int64_t)((double)count * draw * draw), 2), 0);
}

static void start_attempt(peeler *r) {
    rng *random = &r->pool->task->rng;
    int64_t rooms_kept = rooms_to_keep(r);
    double wanted = r->area + r->loss * (0.7 + random_unit(random) / 2);
    if (r->best->is_strip)
        rooms_kept = choose_length(r, rooms_kept, wanted);
    else if (!choose_sheets(r, rooms_kept, wanted))
        return;
    rooms_clear(&r->now);
    for (int64_t k = 0; k < rooms_kept; k++) {
        int64_t *on_hand = &r->counts[r->kept.contents.patterns.at[k].stock];
        if (*on_hand < r->kept.slices.at[k].opens)
            break;
        *on_hand -= r->kept.slices.at[k].opens;
        rooms_take_over(r->pool, &r->now, &r->kept, k);
    }
    r->sheets_left = 0;
    for (int s = 0; s < r->instance->stock_count; s++)
        r->sheets_left += r->counts[s];
    r->style.pieces = ROOM_PIECES * (0.7 + 0.6 * random_unit(random));
    r->style.size_bonus = SIZE_BONUS * pow(6, random_unit(random) - 0.5);
    r->style.bonuses = r->bonuses;
    r->style.proves = ++r->attempts % (r->mean_area < SMALL_AREA ? 2 : PROVING_ONE_IN) == 0;
    r->is_under_way = true;
}

/* The largest sheet first: the last one wastes the largest share. */
static void fill_next(peeler *r) {
    const stock *stocks = r->instance->stocks;
    int next = -1;
    for (int s = 0; s < r->instance->stock_count && !has_open_sheet(&r->now); s++)
        if (r->counts[s] && (next < 0 || area_of(stocks[s].size) > area_of(stocks[next].size)))
            next = s;
    if (next >= 0) {
        r->counts[next]--;
        r->sheets_left--;
    }
    rooms_fill_next(r->pool, &r->now, &r->style, next, !r->sheets_left);
}

/* Annealing can move items across the rooms' edges, which is often all that a near miss lacks. */
static bool finish(peeler *r) {
    refill_state *s = &r->refill;
    int64_t pieces = count_pieces(r->instance);
    if (r->instance->stages.exact || pieces > MOST_PIECES_TO_FINISH ||
        r->now.area_left >= r->mean_area || !refill_load(s, &r->plan))
        return false;
    int64_t moves = FINISHING_MOVES * pieces;
    cooling run = {moves, moves, FINISHING_FROM, FINISHING_TO, r->mean_area};
    for (; run.moves_left && s->unplaced.count; run.moves_left--)
        refill_anneal(s, cooling_temperature(&run));
    return !s->unplaced.count && refill_to_plan(s, &r->plan);
}

static double area_wasted(const peeler *r) {
    double waste = r->now.area_left - r->area;
    for (int64_t k = 0; k < r->now.slices.count; k++)
        if (r->now.slices.at[k].opens)
            waste +=
                (double)area_of(r->instance->stocks[r->now.contents.patterns.at[k].stock].size);
    return waste;
}

static void end_attempt(peeler *r) {
    task *t = r->pool->task;
    r->is_under_way = false;
    rooms_to_plan(r->pool, &r->now, &r->plan);
    bool has_won = (!r->now.pieces_left || finish(r)) && incumbent_offer(r->best, t, &r->plan);
    TALLY_BY(t, peeled_plans, has_won);
    for (int i = 0; i < r->instance->item_count; i++)
        r->bonuses[i] = r->bonuses[i] * BONUS_KEPT + (r->now.items[i].count ? BONUS_GAIN : 0);
    /* What is left over would have brought some waste of its own. */
    double loss = area_wasted(r) + r->now.area_left / 2;
    if (r->kept.slices.count && !has_won && loss > r->kept_loss) {
        r->kept_loss *= LOSS_AGEING;
        return;
    }
    rooms former = r->kept;
    r->kept = r->now;
    r->now = former;
    r->kept_loss = loss;
    r->loss = has_won ? 0.8 * loss : loss; /* a plan that fits had room to spare */
}

static void step(peeler *r) {
    if (!r->is_under_way)
        start_attempt(r);
    else if (r->now.pieces_left && (r->sheets_left || has_open_sheet(&r->now)))
        fill_next(r);
    else
        end_attempt(r);
}

void peeler_run(peeler *r, int64_t work) {
    task *t = r->pool->task;
    for (int64_t end = t->work + work; t->work < end && !r->best->closed;)
        step(r);
}
