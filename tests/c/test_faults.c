/* Fails each allocation in turn, and stops at each check point in turn, in every engine.
 *
 * The outcome must be an error code, or a plan whose value and bound enclose the optimum; and no
 * block may be left over. Usage: test_faults INSTANCE [STRIDE [FIRST]]. With a stride, for slow
 * tools, only the first steps of a scenario are all tried, and after that one in STRIDE.
 */
#include <inttypes.h>

#include "harness.h"

enum { WORK_FOR_CERTIFICATES = 20000000 };

/* The linker sends the library's allocations here. Every scenario has one thread. */
static int64_t allocations, failing_from, failing_to, live_blocks;
static int64_t stride = 1, first_steps = 300;
static bool is_counting = true;

void *__real_realloc(void *block, size_t size);
void __real_free(void *block);

void *__wrap_realloc(void *block, size_t size) {
    if (is_counting && ++allocations >= failing_from && allocations <= failing_to)
        return NULL;
    live_blocks += !block;
    return __real_realloc(block, size);
}

void *__wrap_malloc(size_t size) {
    return __wrap_realloc(NULL, size);
}

void *__wrap_calloc(size_t count, size_t size) {
    void *block = __wrap_realloc(NULL, count * size);
    return block ? memset(block, 0, count * size) : NULL;
}

void __wrap_free(void *block) {
    live_blocks -= block != NULL;
    __real_free(block);
}

typedef struct {
    const char *options;
    const char *reaches; /* a counter that shows the scenario to do what it is there for */
    uint64_t seed;
    int types; /* 0 to read the instance file */
    int side;
    bool shop_rules, of_bars;
    int64_t more_copies; /* of each of three further items */
    int stages;          /* of the shop rules, if not three */
    int64_t certified;   /* if not 0, this bound is certified in place of a solve */
    bool plant_rules, by_shelves;
    int (*more)(g2p_problem *); /* adds to the random items */
    bool is_watched;            /* it starts from a first plan, and is shown each better one */
} scenario;

/* Two materials, which both want the free offcuts. */
static int share_stock(g2p_problem *problem) {
    int error = g2p_problem_set_material(problem, 1, 5);
    for (int row = 1; row <= 2 && !error; row++) {
        error = g2p_problem_add_stock(problem, 24 + row, 26, 1, 0);
        for (int material = 0; material <= 5 && !error; material += 5)
            error = g2p_problem_offer_stock(problem, row, material);
    }
    return error ? error : g2p_problem_set_material_kerf(problem, 5, 1);
}

static int match_grain(g2p_problem *problem) {
    int error = g2p_problem_add_item(problem, 6, 9, 3, G2P_AREA, true);
    return error ? error : g2p_problem_set_group(problem, 3, 1, G2P_VERTICAL);
}

/* Only the offcut holds the new item within the trims, and only once. */
static int trim_tightly(g2p_problem *problem) {
    g2p_problem_set_trim(problem, 1, 1, 1, 1);
    g2p_problem_set_tight_trim(problem, true);
    int error = g2p_problem_add_item(problem, 20, 30, 2, G2P_AREA, false);
    return error ? error : g2p_problem_add_stock(problem, 23, 33, 1, 0);
}

static int weigh_time(g2p_problem *problem) {
    g2p_problem_set_rule(problem, G2P_BOOK, 2);
    g2p_problem_set_rule(problem, G2P_RECUT_TRIM, 4);
    g2p_problem_set_rule(problem, G2P_HEAD_TRIM, 1);
    g2p_problem_set_rule(problem, G2P_CYCLE_TIME, 60000);
    g2p_problem_set_saw_rate(problem, 1, 1);
    return g2p_problem_set_extra(problem, 0, 3);
}

static int limit_open_stacks(g2p_problem *problem) {
    g2p_problem_set_rule(problem, G2P_MAX_OPEN_STACKS, 1);
    return g2p_problem_set_order(problem, 1, 1);
}

static int limit_waste(g2p_problem *problem) {
    return g2p_problem_set_rule(problem, G2P_MIN_WASTE, 2);
}

static const scenario scenarios[] = {
    {"problem=bpp work_limit=400000", "saw_moves", 1, 3, 30, true, .more = weigh_time},
    {"problem=bpp work_limit=400000", "saw_moves", 1, 3, 30, .more = limit_open_stacks},
    {"problem=bpp work_limit=600000", "plant_patterns", 1, 1, 30, true, .more_copies = 14,
     .more = limit_waste},
    {"problem=bpp", "sharing_branches", 1, 3, 30, .more = share_stock},
    {"problem=bpp", "sharing_branches", 1, 2, 30, .more = share_stock, .is_watched = true},
    {"problem=bpp", "work", 1, 3, 30, true, .more = match_grain, .is_watched = true},
    {"problem=bpp", "work", 1, 2, 30, .more = trim_tightly},
    {"problem=kp pool=3", "pool_cut_off", 1, 3, 30, .is_watched = true},
    {"polish=auto work_limit=600000", "ruins", 0, 0, 0},
    {"test_no_heuristics=1 test_search=blocks test_multipliers=3", "blocks", 1, 6, 30},
    {"test_no_heuristics=1 test_search=middle test_multipliers=2", "frames", 1, 5, 20},
    {"test_no_heuristics=1 test_search=middle", "frames_handed_on", 10, 3, 14, true},
    {"test_no_heuristics=1 test_search=middle", "shelves_within_counts", 1, 4, 20, true,
     .stages = 2},
    {"test_no_heuristics=1 test_grid_points=6", "tables_coarse", 2, 4, 30, true},
    {"dial_kp_hard_from=0 test_only_heuristics=1 work_limit=400000", "reworks", 1, 6, 30},
    {"test_only_heuristics=1 work_limit=500000", "beams", 1, 6, 30},
    {"problem=bpp work_limit=300000", "ruins", 5, 5, 30, true},
    {"problem=bpp test_weak_bounds=1 dial_bins_first_turn=200 work_limit=900000", "bound_by_lp", 1,
     3, 30},
    {"problem=bpp test_weak_bounds=1 test_relaxed_counts=1 test_no_heuristics=1",
     "bound_by_relaxed_counts", 1, 3, 30},
    {"problem=bpp test_weak_bounds=2 test_no_heuristics=1", "bound_by_search", 2, 3, 30, true},
    {"problem=bpp polish=auto work_limit=400000", "polish_moves", 3, 4, 30},
    {"problem=bpp test_weak_bounds=1 test_no_heuristics=1", "bound_by_mixes", 7, 5, 30, true},
    {"problem=bpp test_only_heuristics=1 test_weak_bounds=1 work_limit=150000", "refills", 6, 4, 30,
     true},
    {"problem=bpp test_weak_bounds=2 test_no_heuristics=1 test_node_lp=1", "cover_pruned_by_lp", 0,
     0, 0, false, true},
    {"problem=bpp test_weak_bounds=2 test_no_heuristics=1 test_node_lp=2", "cuts", 0, 0, 0, false,
     true},
    {"problem=bpp test_weak_bounds=1 test_no_heuristics=1", "bound_by_shelves", 3, 4, 30, true,
     .stages = 2, .by_shelves = true},
    {"problem=bpp test_weak_bounds=1 polish=auto work_limit=1500000", "tables_of_lengths", 0, 0, 0,
     false, true},
    {"problem=spp test_weak_bounds=1 work_limit=700000", "bound_by_lp", 1, 4, 12},
    {"problem=spp strip_axis=x test_weak_bounds=2 test_no_heuristics=1", "bound_by_search", 2, 3,
     12, true},
    {"problem=spp strip_axis=x polish=auto work_limit=300000", "shortenings", 3, 5, 30, true},
    {"problem=spp test_only_heuristics=1 work_limit=700000", "strips_of_sheets", 2, 1, 30,
     .more_copies = 80},
    {"problem=spp test_no_heuristics=1", "shelf_plans", 3, 7, 30, true, .stages = 2,
     .by_shelves = true},
    {"problem=bpp work_limit=1500000", "staged_dominated", 5, 5, 30, true, .plant_rules = true},
    {"problem=kp work_limit=1500000", "staged_nodes", 1, 4, 30, true, .plant_rules = true},
    {"problem=mkp work_limit=700000", "staged_nodes", 1, 7, 30},
    {"problem=kp", "knapsack", 1, 6, 30, .certified = 1},
    {"problem=kp test_search=middle", "middle", 1, 5, 20, .certified = 1},
    {"problem=bpp test_weak_bounds=1", "knapsack", 3, 3, 30, .certified = 99},
    {"problem=bpp test_weak_bounds=1 test_relaxed_counts=1", "lifted", 3, 3, 30, .certified = 99},
    {"problem=bpp", "\"cut\"", 0, 0, 0, false, true, .certified = 99},
    {"problem=spp", "shelves", 3, 7, 30, true, .stages = 2, .by_shelves = true, .certified = 92},
    {"problem=spp", "slices", 1, 4, 12, .certified = 99},
    {"engine=thesis thesis_loops=3", "packings", 1, 6, 12},
    {"engine=thesis thesis_loops=3 thesis_bound=exact", "packings", 0, 0, 0},
    {"engine=thesis problem=bpp", "recursive_calls", 1, 4, 12},
};

typedef struct {
    int error, stopped_by;
    int64_t low, high; /* the value and the bound, in order */
    int64_t work, reached;
} outcome;

/* Their LP takes three bars, and a plan four. */
static int fill_with_bars(g2p_problem *problem) {
    static const int64_t rows[][2] = {{4, 1},  {6, 2},  {9, 1},  {16, 1}, {29, 1},
                                      {32, 1}, {37, 1}, {40, 1}, {62, 1}};
    int error = g2p_problem_add_stock(problem, 81, 1, G2P_UNLIMITED, G2P_AREA);
    for (size_t i = 0; i < sizeof rows / sizeof *rows && !error; i++)
        error = g2p_problem_add_item(problem, rows[i][0], 1, rows[i][1], G2P_AREA, false);
    return error;
}

static int build(g2p_problem *problem, const scenario *s, const char *path) {
    if (s->of_bars)
        return fill_with_bars(problem);
    int error = s->types ? fill_at_random(problem, s->seed, s->types, s->side, s->shop_rules)
                         : g2p_problem_read(problem, path);
    for (int k = 0; k < 3 && s->more_copies && !error; k++)
        error = g2p_problem_add_item(problem, 7 + 4 * k, 13 - 2 * k, s->more_copies, 0, false);
    if (!error && s->more)
        error = s->more(problem);
    if (error || !s->shop_rules)
        return error;
    g2p_problem_set_kerf(problem, 1);
    g2p_problem_set_trim(problem, 1, 0, 0, 1);
    g2p_problem_set_stages(problem, s->stages ? s->stages : 3, 0,
                           s->by_shelves ? G2P_HORIZONTAL : G2P_EITHER);
    if (s->plant_rules) {
        g2p_problem_set_stack(problem, 0, 1);
        g2p_problem_set_stack(problem, 2, 1);
        g2p_problem_set_rule(problem, G2P_MIN_WASTE, 2);
        g2p_problem_set_rule(problem, G2P_NO_CUTS_THROUGH_DEFECTS, 1);
        if ((error = g2p_problem_add_defect(problem, 0, 5, 6, 2, 1)))
            return error;
    }
    return strstr(s->options, "bpp") && !s->by_shelves
               ? g2p_problem_add_stock(problem, 20, 25, 2, 400)
               : G2P_OK;
}

/* Such a scenario reaches a rule of the certificate, and has no plan to report. */
static outcome certify(const scenario *s, g2p_solver *solver, const g2p_problem *problem) {
    g2p_certificate *certificate;
    outcome o = {.error = g2p_certify(solver, problem, s->certified, &certificate)};
    CHECK(!o.error == !!certificate);
    bool is_upper = strstr(s->options, "=kp");
    o.low = is_upper ? 0 : g2p_certificate_bound(certificate);
    o.high = is_upper ? g2p_certificate_bound(certificate) : INT64_MAX;
    o.reached = certificate && strstr(g2p_certificate_json(certificate), s->reaches);
    o.work = WORK_FOR_CERTIFICATES;
    g2p_certificate_free(certificate);
    return o;
}

static void look_at(void *user, const g2p_solution *plan) {
    CHECK(!user && g2p_solution_rows(plan, G2P_LAYOUTS) >= 0);
}

static int solve_watched(g2p_solver *solver, const g2p_problem *problem, g2p_solution **solution) {
    g2p_solution *first;
    *solution = NULL;
    g2p_solver_stop(solver);
    int error = g2p_solve(solver, problem, &first);
    g2p_solver_on_plan(solver, look_at, NULL);
    error = error ? error : g2p_solve_from(solver, problem, first, solution);
    g2p_solution_free(first);
    return error;
}

static outcome solve(const scenario *s, g2p_solver *solver, const g2p_problem *problem) {
    g2p_solution *solution;
    outcome o = {.error = (s->is_watched ? solve_watched : g2p_solve)(solver, problem, &solution)};
    CHECK(!o.error == !!solution);
    int64_t value = g2p_solution_value(solution), bound = g2p_solution_bound(solution);
    o.low = value < bound ? value : bound;
    o.high = value < bound ? bound : value;
    o.stopped_by = g2p_solution_stopped_by(solution);
    o.work = counter(solution, "work");
    o.reached = counter(solution, s->reaches);
    g2p_solution_free(solution);
    return o;
}

static outcome run(const scenario *s, const char *path, int64_t work_limit) {
    allocations = 0;
    g2p_problem *problem = g2p_problem_new();
    g2p_solver *solver = g2p_solver_new();
    outcome o = {.error = problem && solver ? build(problem, s, path) : G2P_ERROR_MEMORY};
    if (!o.error) {
        char limit[40];
        snprintf(limit, sizeof limit, "work_limit=%" PRId64, work_limit);
        is_counting = false; /* sscanf may allocate too */
        set_options(solver, "threads=1 memory_limit=100 time_limit=1000 polish=0");
        set_options(solver, s->options);
        set_options(solver, work_limit >= 0 ? limit : "");
        is_counting = true;
        o = (s->certified ? certify : solve)(s, solver, problem);
    }
    g2p_solver_free(solver);
    g2p_problem_free(problem);
    CHECK(live_blocks == 0);
    return o;
}

static int64_t step_after(int64_t step) {
    return step < first_steps ? 1 : stride;
}

/* Each allocation fails once by itself, and once with all later ones. */
static int64_t fail_allocations(const scenario *s, const char *path, outcome whole) {
    int64_t total = allocations;
    for (failing_from = 1; failing_from <= total; failing_from += step_after(failing_from))
        for (int lasting = 0; lasting < 2; lasting++) {
            failing_to = lasting ? INT64_MAX : failing_from;
            /* Heuristics go on after a proof has run out of memory, so the work is limited. */
            outcome o = run(s, path, whole.work + 1);
            bool has_failed = allocations >= failing_from;
            CHECK(o.error == G2P_ERROR_MEMORY || (!o.error && !(lasting && has_failed)));
            CHECK(o.error || (o.low <= whole.high && whole.low <= o.high));
        }
    failing_from = failing_to = 0;
    return total;
}

/* A run ends at the first check point at or past its limit, so one more step reaches the next. */
static int64_t stop_everywhere(const scenario *s, const char *path, outcome whole) {
    int64_t stops = 0;
    for (int64_t limit = 0; limit < whole.work; stops++) {
        outcome o = run(s, path, limit);
        CHECK(!o.error && o.low <= whole.low && whole.high <= o.high && o.work >= limit);
        CHECK(o.stopped_by == G2P_STOP_WORK || o.low == o.high);
        limit = o.work + 1 + (step_after(stops) - 1) * 50; /* some 50 steps part two of them */
    }
    return stops;
}

/* A certificate does not tell its work, the staged engine plans to end within its limit, and a job
 * has that limit for each of its searches. So the limit grows by a twentieth each time. */
static int64_t stop_here_and_there(const scenario *s, const char *path, outcome whole) {
    int64_t stops = 0;
    for (int64_t limit = 0; limit < whole.work; limit += 100 + limit / 20 * stride, stops++) {
        outcome o = run(s, path, limit);
        CHECK(!o.error && o.low <= whole.high && whole.low <= o.high);
    }
    return stops;
}

int main(int count, char **arguments) {
    CHECK(count > 1);
    live_blocks = 0; /* where the C runtime is linked in, it has some of its own */
    stride = count > 2 ? atoi(arguments[2]) : 1;
    first_steps = count > 3 ? atoi(arguments[3]) : first_steps;
    for (size_t i = 0; i < sizeof scenarios / sizeof *scenarios; i++) {
        const scenario *s = &scenarios[i];
        outcome whole = run(s, arguments[1], -1);
        CHECK(!whole.error && whole.reached > 0);
        bool is_uneven =
            s->certified || s->plant_rules || s->more || s->is_watched || strstr(s->options, "mkp");
        int64_t failures = fail_allocations(s, arguments[1], whole);
        printf("%" PRId64 " allocations, %" PRId64 " stops: %s\n", failures,
               (is_uneven ? stop_here_and_there : stop_everywhere)(s, arguments[1], whole),
               s->options);
    }
    return 0;
}
