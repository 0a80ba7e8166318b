/* libFuzzer: any small problem, solved along two paths, gives checked plans whose bounds agree. */
#include "harness.h"

typedef struct {
    const uint8_t *next, *end;
} bytes;

static int64_t below(bytes *b, int limit) {
    return b->next < b->end ? *b->next++ % limit : 0;
}

/* Mostly small, so that pieces meet; but also near the limit. */
static int64_t number(bytes *b, int64_t scale, int small) {
    int64_t value = (1 + below(b, small)) * scale;
    return value + (scale > 1 ? below(b, 256) - 128 : 0);
}

static void add_rules(g2p_problem *problem, bytes *b, int64_t scale) {
    int64_t v[8];
    for (int i = 0; i < 8; i++)
        v[i] = below(b, 12);
    g2p_problem_set_kerf(problem, v[0] % 3 * scale);
    g2p_problem_set_trim(problem, v[1] / 4, v[2] / 4 * scale, v[3] / 4 * scale, v[4] / 4);
    g2p_problem_set_stages(problem, v[5] % 6, (int)v[6] % 2, (int)v[7] % 3);
    g2p_problem_set_tight_trim(problem, v[0] >= 6);
}

/* Calls that are out of range fail, and leave the problem as it was. */
static void add_plant_rules(g2p_problem *problem, bytes *b, int64_t scale) {
    for (int64_t n = below(b, 5); n > 0; n--) {
        int rule = (int)below(b, G2P_ONE_SIZE_PER_STRIP + 1);
        bool is_length = rule >= G2P_MIN_WASTE && rule <= G2P_MAX_SECOND_STRIP;
        g2p_problem_set_rule(problem, rule, is_length ? number(b, scale, 20) : 1 + below(b, 3));
    }
    for (int64_t n = below(b, 6); n > 0; n--) {
        int64_t v[5] = {below(b, 3)};
        for (int i = 1; i < 5; i++)
            v[i] = number(b, scale, i < 3 ? 30 : 4);
        g2p_problem_add_defect(problem, v[0], v[1], v[2], v[3], v[4]);
    }
}

static void add_saw_rules(g2p_problem *problem, bytes *b, int64_t scale) {
    for (int64_t n = below(b, 5); n > 0; n--) {
        int rule = G2P_BOOK + (int)below(b, G2P_SETUP_TIME + 1 - G2P_BOOK);
        bool is_length = rule == G2P_RECUT_TRIM || rule == G2P_HEAD_TRIM;
        g2p_problem_set_rule(problem, rule, is_length ? number(b, scale, 8) : 1 + below(b, 3));
    }
    g2p_problem_set_saw_rate(problem, below(b, 3) * scale, 1);
}

static void add_materials(g2p_problem *problem, bytes *b, int64_t scale) {
    for (int64_t n = below(b, 6); n > 0; n--) {
        int64_t row = below(b, 3);
        g2p_problem_offer_stock(problem, row, below(b, 3));
    }
    if (below(b, 2))
        g2p_problem_set_material_kerf(problem, 1, below(b, 3) * scale);
    if (below(b, 2))
        g2p_problem_set_material_trim(problem, 2, scale, 0, 0, scale);
}

static g2p_problem *problem_from(bytes *b, bool bins) {
    static const int64_t scales[] = {1, 1, 300, G2P_MAX_LENGTH / 40};
    static const int64_t worths[] = {1, 1, 1000003, G2P_MAX_PROFIT / 300};
    int64_t scale = scales[below(b, 4)], worth = worths[below(b, 4)];
    bool shop = below(b, 2);
    g2p_problem *problem = g2p_problem_new();
    if (shop)
        add_rules(problem, b, scale);
    for (int64_t rows = shop && bins ? 1 + below(b, 3) : 1; rows > 0; rows--) {
        int64_t width = number(b, scale, 40), height = number(b, scale, 40);
        int64_t count = shop ? below(b, 5) - 1 : G2P_UNLIMITED;
        g2p_problem_add_stock(problem, width, height, count, below(b, 256) * worth - 1);
    }
    bool plant = shop && below(b, 2);
    if (plant)
        add_plant_rules(problem, b, scale);
    bool saw = shop && below(b, 2);
    if (saw)
        add_saw_rules(problem, b, scale);
    bool job = shop && below(b, 2);
    if (job)
        add_materials(problem, b, scale);
    for (int64_t row = 0; b->next < b->end; row++) {
        int64_t width = number(b, scale, 24), height = number(b, scale, 24);
        int64_t count = below(b, 256), profit = below(b, 256) * worth - 1;
        g2p_problem_add_item(problem, width, height, count < 250 ? count % 5 : count + 5, profit,
                             shop && below(b, 2));
        if (plant)
            g2p_problem_set_stack(problem, row, below(b, 3));
        if (saw) {
            g2p_problem_set_order(problem, row, below(b, 3));
            g2p_problem_set_extra(problem, row, below(b, 3));
        }
        int64_t material = job && bins ? below(b, 3) : 0;
        g2p_problem_set_material(problem, row, material);
        if (job && !plant && below(b, 4) == 0)
            g2p_problem_set_group(problem, row, material + 1, (int)material % 2);
    }
    return problem;
}

/* Null if the problem is refused. */
static g2p_solution *attempt(const g2p_problem *problem, bool bins, const char *options) {
    g2p_solver *solver = g2p_solver_new();
    g2p_solution *solution;
    set_options(solver, "threads=1 memory_limit=50 work_limit=3000000");
    set_options(solver, bins ? "problem=bpp" : "");
    set_options(solver, options);
    int error = g2p_solve(solver, problem, &solution);
    if (error && error != G2P_ERROR_ARGUMENT)
        fprintf(stderr, "%s\n", g2p_solver_error(solver));
    CHECK(!error || error == G2P_ERROR_ARGUMENT);
    g2p_solver_free(solver);
    return solution;
}

static bool is_comparable(const g2p_solution *s) {
    for (int64_t row = 0; row < g2p_solution_rows(s, G2P_UNPLACED); row++)
        if (g2p_solution_column(s, G2P_UNPLACED, G2P_REASON)[row] >= G2P_REASON_STOCK)
            return false;
    return s != NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const paths[] = {
        "test_no_heuristics=1",
        "test_no_heuristics=1 test_multipliers=4 test_weak_bounds=1 vector=portable",
        "test_no_heuristics=1 test_grid_points=7 test_weak_bounds=2",
        "test_only_heuristics=1 test_grid_points=5",
        "test_weak_bounds=2 test_grid_points=12",
        "engine=thesis thesis_loops=2",
        "engine=thesis thesis_loops=0 thesis_bound=exact",
        "memory_limit=1",
        "pool=4",
        "least_area=yes polish=0"};
    bytes b = {data, data + size};
    bool bins = below(&b, 2);
    const char *path = paths[below(&b, sizeof paths / sizeof *paths)];
    g2p_problem *problem = problem_from(&b, bins);
    g2p_solution *both[] = {attempt(problem, bins, ""), attempt(problem, bins, path)};
    for (int i = 0; i < 2 && is_comparable(both[0]) && is_comparable(both[1]); i++) {
        int64_t value = g2p_solution_value(both[i]), bound = g2p_solution_bound(both[!i]);
        CHECK(bins ? bound <= value : value <= bound);
    }
    g2p_solution_free(both[0]);
    g2p_solution_free(both[1]);
    g2p_problem_free(problem);
    return 0;
}
