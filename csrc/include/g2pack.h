/* libg2pack: guillotine cutting of rectangles from sheets.
 *
 * Describe a g2p_problem, set options on a g2p_solver, call g2p_solve and read the g2p_solution.
 * Lengths are integers in any one unit; x runs along a sheet's width from its bottom-left corner.
 *
 * The library never prints, exits, handles signals or keeps global state. One thread at a time may
 * change a handle or solve with a solver; problems and solutions may be read by many at once.
 * Every function accepts null handles: it fails with G2P_ERROR_ARGUMENT, or does nothing.
 */
#ifndef G2PACK_H
#define G2PACK_H

#include <stdint.h>

#if defined(_WIN32) && defined(G2P_BUILDING)
#define G2P_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define G2P_API __attribute__((visibility("default")))
#else
#define G2P_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define G2P_MAX_LENGTH 1000000000          /* of any side, and of a sheet's side plus the kerf */
#define G2P_MAX_COUNT 1000000000           /* copies in one row of items or stock */
#define G2P_MAX_PROFIT 1000000000000000000 /* of one item; also the cost of one sheet */
#define G2P_MAX_TOTAL 4000000000000000000  /* of all profits that could fit, or of a plan's cost */
#define G2P_MAX_ITEM_ROWS 1000000
#define G2P_MAX_STOCK_ROWS 1000 /* that serve one material */
#define G2P_MAX_ALL_STOCK_ROWS 1000000
#define G2P_MAX_MATERIALS 20000
#define G2P_MAX_OFFERS 10000000 /* pairs of a material and a row of stock that serves it */
#define G2P_MAX_PIECES 10000000 /* that one plan might have to hold */
#define G2P_MAX_POOL 1000
#define G2P_MAX_STAGES 100
#define G2P_MAX_DEFECTS 100000
#define G2P_MAX_PLANT_PIECES 65000 /* under a plant's rules, or for mkp */

#define G2P_UNLIMITED -1 /* as a stock count */
#define G2P_AREA -1      /* as a profit or a cost: width times height */

/* What a function that returns int gives. A search that ends on a limit is G2P_OK. */
enum g2p_error {
    G2P_OK = 0,
    G2P_ERROR_ARGUMENT = 1, /* a null handle, a value out of range, a call out of order */
    G2P_ERROR_INPUT = 2,    /* a file cannot be read or is malformed */
    G2P_ERROR_MEMORY = 3,   /* not even a first plan could be allocated */
    G2P_ERROR_INTERNAL = 4  /* a plan failed the built-in check: please report it */
};

enum g2p_direction { G2P_VERTICAL = 0, G2P_HORIZONTAL = 1, G2P_EITHER = 2 };

typedef struct g2p_problem g2p_problem;
typedef struct g2p_solver g2p_solver;
typedef struct g2p_solution g2p_solution;
typedef struct g2p_certificate g2p_certificate;

/* "major.minor.patch", in static storage. */
G2P_API const char *g2p_version(void);

/* ---- Problems. A call that fails leaves the problem as it was. ---- */

/* An empty problem, or null without memory. */
G2P_API g2p_problem *g2p_problem_new(void);
G2P_API void g2p_problem_free(g2p_problem *problem);

/* Why the last failed call on this problem failed; valid until the next call on it. */
G2P_API const char *g2p_problem_error(const g2p_problem *problem);

/* Adds a row of items. Rows are numbered from 0 in the order added; the count may be 0. */
G2P_API int g2p_problem_add_item(g2p_problem *problem, int64_t width, int64_t height, int64_t count,
                                 int64_t profit, int may_rotate);

/* Changes a row's profit, as a pricer does that solves one problem again and again. */
G2P_API int g2p_problem_set_profit(g2p_problem *problem, int64_t item_row, int64_t profit);

/* Adds a row of stock. The knapsack takes exactly one, and cuts one sheet of it. So does
 * strip packing, which ignores its count, its cost and its size along the option "strip_axis".
 * Bars are stock of height 1, for items of height 1 that do not rotate. */
G2P_API int g2p_problem_add_stock(g2p_problem *problem, int64_t width, int64_t height,
                                  int64_t count, int64_t cost);

/* The width of the blade. It lies between pieces only: an item may touch the sheet's edge. */
G2P_API int g2p_problem_set_kerf(g2p_problem *problem, int64_t kerf);

/* What comes off each edge of every sheet, the kerf of that cut included. */
G2P_API int g2p_problem_set_trim(g2p_problem *problem, int64_t left, int64_t right, int64_t bottom,
                                 int64_t top);

/* If `is_tight`, an item that fits no stock within the trims gives up as much of them as it needs.
 * So may one for which all such stock is used up. It turns only if it must. Other items keep their
 * trims, which may then be cut after the first stage. Not for strips or the thesis engine. */
G2P_API int g2p_problem_set_tight_trim(g2p_problem *problem, int is_tight);

/* At most `limit` stages of cuts (0: no limit), the first in `first_direction`. Unless `exact`, one
 * more cut that only parts an item from waste is free. */
G2P_API int g2p_problem_set_stages(g2p_problem *problem, int64_t limit, int exact,
                                   int first_direction);

/* ---- Materials. They are numbers from 0 to G2P_MAX_COUNT, and come in rising order in a plan.
 * The knapsack takes one material, and strip packing cuts one strip for each. ---- */

/* Items of different materials never share a sheet. A new row is of material 0. */
G2P_API int g2p_problem_set_material(g2p_problem *problem, int64_t item_row, int64_t material);

/* A row of stock serves only the materials that it is offered to, and they share its count. A row
 * that is offered to none serves all, with a count for each, unless it has defects. */
G2P_API int g2p_problem_offer_stock(g2p_problem *problem, int64_t stock_row, int64_t material);

/* A material's own kerf and trim, in place of the problem's. */
G2P_API int g2p_problem_set_material_kerf(g2p_problem *problem, int64_t material, int64_t kerf);
G2P_API int g2p_problem_set_material_trim(g2p_problem *problem, int64_t material, int64_t left,
                                          int64_t right, int64_t bottom, int64_t top);

/* For bars beside sheets: only their ends are trimmed, and no rule on stages or strips applies. */
G2P_API int g2p_problem_set_bars(g2p_problem *problem, int64_t material, int is_bars);

/* Rows with one group number, from 1, have matched grain; 0 is none. All their copies are cut from
 * one strip, in the order of the rows and a kerf apart, by cuts in `direction`. The strip may turn
 * if they all may. They need one material and one direction, and no plant's rules. */
G2P_API int g2p_problem_set_group(g2p_problem *problem, int64_t item_row, int64_t group,
                                  int direction);

/* ---- A plant's rules, which depend on where a piece lies. They need a limit on the stages, and
 * are not for strip packing, a tight trim or the thesis engine. Under them, layouts and placements
 * come in the order of cutting: a strip is cut up before the next, from the left and from the
 * bottom. */

/* No item may overlap it. It is measured from the untrimmed corner, and each sheet of the row has
 * it.
 */
G2P_API int g2p_problem_add_defect(g2p_problem *problem, int64_t stock_row, int64_t x, int64_t y,
                                   int64_t width, int64_t height);

/* Rows with one stack number, from 1, are cut in their order; 0 is none. A knapsack takes a row
 * only after all copies of those before it. A stack cannot go back to an earlier material. */
G2P_API int g2p_problem_set_stack(g2p_problem *problem, int64_t item_row, int64_t stack);

/* The value of a rule is 0 for none, and otherwise a length, a number, or 1 for yes. */
enum g2p_rule {
    G2P_NO_CUTS_THROUGH_DEFECTS = 0,
    G2P_MIN_WASTE = 1, /* of both sides of each piece of waste; trims are none */
    /* The width of each strip of that stage that holds an item. */
    G2P_MIN_FIRST_STRIP = 2,
    G2P_MIN_SECOND_STRIP = 3,
    G2P_MAX_FIRST_STRIP = 4,
    G2P_MAX_SECOND_STRIP = 5,
    G2P_MAX_FIRST_CUTS = 6,     /* of the first stage, on a sheet */
    G2P_MAX_SECOND_CUTS = 7,    /* of the second stage, in a first strip */
    G2P_LAST_CUT_PARTS_TWO = 8, /* the free cut after the last stage may also part two items */
    G2P_ONE_ROW_PER_STRIP = 9,  /* the last stage cuts items of only one row from a piece */
    /* Trims that are only kept free, and go with the waste: left 1, right 2, bottom 4 and top 8. */
    G2P_SOFT_TRIMS = 10,
    G2P_STOCK_IN_ORDER = 11, /* bin packing: a sheet that is passed over is still used up */
    /* Bin packing: the value is the waste, less what lies beyond the last sheet's last strip. */
    G2P_COUNT_WASTE = 12,
    G2P_ONE_SIZE_PER_STRIP = 13, /* as G2P_ONE_ROW_PER_STRIP, but rows of one size count as one */

    /* The rest are a beam saw's, and not a plant's. They are for sheets, and not for a strip. Its
     * head cuts are the vertical ones of stage 1. Then it rips, and crosscuts; all later cuts are
     * recuts. */
    G2P_BOOK = 14,       /* the most equal sheets that it cuts at once, in one cycle */
    G2P_RECUT_TRIM = 15, /* what a piece that is recut must have to spare */
    G2P_HEAD_TRIM = 16,  /* what comes off each head section after the first, with its kerf */
    G2P_NO_HEAD_CUTS = 17,
    G2P_MAX_OPEN_STACKS = 18, /* see g2p_problem_set_order */
    /* Its milliseconds. Of two plans with one value, the search prefers the quicker. */
    G2P_CYCLE_TIME = 19,
    G2P_CUT_TIME = 20,   /* for each head section, strip and crosscut piece that holds an item */
    G2P_RECUT_TIME = 21, /* for each recut piece that does */
    G2P_SETUP_TIME = 22  /* for each layout */
};

G2P_API int g2p_problem_set_rule(g2p_problem *problem, int rule, int64_t value);

/* A material's own value, for the rules from G2P_BOOK to G2P_NO_HEAD_CUTS. */
G2P_API int g2p_problem_set_material_rule(g2p_problem *problem, int64_t material, int rule,
                                          int64_t value);

/* So many seconds of the saw cost so much, in the unit of the stock's costs. Bin packing then seeks
 * the least sum of the two. Its value and its bound stay the stock's, and it proves no optimum. */
G2P_API int g2p_problem_set_saw_rate(g2p_problem *problem, int64_t cost, int64_t seconds);

/* Rows with one order number, from 1, go on one stack behind the saw; a row with 0 has its own. A
 * stack is open from the first sheet that has an item of it to the last. */
G2P_API int g2p_problem_set_order(g2p_problem *problem, int64_t item_row, int64_t order);

/* Bin packing may cut up to so many copies beyond the row's count, from what would be waste. */
G2P_API int g2p_problem_set_extra(g2p_problem *problem, int64_t item_row, int64_t copies);

/* Fills an empty problem from a file in the thesis format; "-" is standard input. */
G2P_API int g2p_problem_read(g2p_problem *problem, const char *path);

/* ---- Solving ---- */

/* A solver with default options, or null without memory. It can be used for many solves. */
G2P_API g2p_solver *g2p_solver_new(void);
G2P_API void g2p_solver_free(g2p_solver *solver);

/* Why the last failed call on this solver failed; valid until the next call on it. */
G2P_API const char *g2p_solver_error(const g2p_solver *solver);

/* Sets an option from text, such as ("problem", "bpp") or ("time_limit", "2.5"). */
G2P_API int g2p_solver_set(g2p_solver *solver, const char *name, const char *value);

/* The name and a line of help for option 0, 1, ...; null past the last. In static storage. */
G2P_API const char *g2p_option_name(int index);
G2P_API const char *g2p_option_help(int index);

/* Called when the value or the bound improves, from any of the solve's threads but never from two
 * at once. It may call g2p_solver_stop, and must not unwind. A null callback turns it off. */
typedef void (*g2p_progress)(void *user, int64_t value, int64_t bound, double seconds);
G2P_API int g2p_solver_on_progress(g2p_solver *solver, g2p_progress callback, void *user);

/* Called in the same way with each plan of a better value. The plan is checked and complete in all
 * its tables, but valid only during the call. The search waits meanwhile. */
typedef void (*g2p_plan_found)(void *user, const g2p_solution *plan);
G2P_API int g2p_solver_on_plan(g2p_solver *solver, g2p_plan_found callback, void *user);

/* Called once for each material as its search begins, with its place in turn, from 1. */
typedef void (*g2p_material_begun)(void *user, int64_t place, int64_t count);
G2P_API int g2p_solver_on_material(g2p_solver *solver, g2p_material_begun callback, void *user);

/* Ends the running solve, or else the next one, with its best plan. Safe from any thread and from
 * a signal handler. */
G2P_API void g2p_solver_stop(g2p_solver *solver);

/* On G2P_OK, *solution is a checked plan that the caller frees; otherwise it is null. */
G2P_API int g2p_solve(g2p_solver *solver, const g2p_problem *problem, g2p_solution **solution);

/* The same, but it starts from a plan and never returns a worse one. The plan must keep the
 * problem's rules, but may leave items out. Its value and bound are not used. Null is no plan. */
G2P_API int g2p_solve_from(g2p_solver *solver, const g2p_problem *problem,
                           const g2p_solution *start, g2p_solution **solution);

/* ---- Solutions. They stay valid after their problem and solver are freed. ---- */

enum g2p_status { G2P_OPTIMAL = 0, G2P_FEASIBLE = 1, G2P_INCOMPLETE = 2 };

enum g2p_stop {
    G2P_STOP_NONE = 0,
    G2P_STOP_TIME = 1,
    G2P_STOP_MEMORY = 2,
    G2P_STOP_WORK = 3,
    G2P_STOP_INTERRUPT = 4
};

/* Why items are not in the plan. */
enum g2p_reason {
    G2P_REASON_NOT_CHOSEN = 0, /* the knapsack did without them */
    G2P_REASON_TOO_LARGE = 1,
    G2P_REASON_TRIM = 2,      /* they would fit an untrimmed sheet */
    G2P_REASON_GRAIN = 3,     /* they would fit if they might rotate */
    G2P_REASON_STAGES = 4,    /* one exact stage cannot free them */
    G2P_REASON_STOCK = 5,     /* the stock is proved too small for all items */
    G2P_REASON_NOT_FOUND = 6, /* the search stopped without a place for them; there may be one */
    /* No place was found for one of them alone on a sheet, though there is one without this: */
    G2P_REASON_DEFECTS = 7,
    G2P_REASON_MIN_WASTE = 8,
    G2P_REASON_FIRST_STRIPS = 9,
    G2P_REASON_SECOND_STRIPS = 10,
    G2P_REASON_CUTS = 11,  /* the limits on their number */
    G2P_REASON_RULES = 12, /* several of the plant's rules together */
    /* And three that a job adds: */
    G2P_REASON_MATERIAL = 13, /* no row of stock serves theirs */
    G2P_REASON_GROUP = 14,    /* no way was found to part their matched group within the stages */
    G2P_REASON_SAW = 15       /* no way was found to cut them under the saw's rules */
};

/* Why the polish has left a plan with more than three stages. */
enum g2p_depth {
    G2P_DEPTH_NOT_NEEDED = 0, /* it has no more, or was not polished */
    G2P_DEPTH_SAVES = 1,      /* three stages are proved not to hold its items at its cost */
    G2P_DEPTH_MAY_SAVE = 2    /* no such plan was found in the time */
};

G2P_API void g2p_solution_free(g2p_solution *solution);

/* Each of these gives -1 for a null solution. */
G2P_API int g2p_solution_status(const g2p_solution *solution);
G2P_API int g2p_solution_stopped_by(const g2p_solution *solution);
G2P_API int g2p_solution_depth(const g2p_solution *solution);
/* Knapsacks: the profit. Bin packing: the number of sheets, or their cost if stock rows differ.
 * Strip packing: the length of the one sheet, trims included. */
G2P_API int64_t g2p_solution_value(const g2p_solution *solution);
/* No plan has more profit, or packs the same items at a lower value. */
G2P_API int64_t g2p_solution_bound(const g2p_solution *solution);
G2P_API double g2p_solution_seconds(const g2p_solution *solution);

/* The plan is five tables of integers. A layout is one way to cut a sheet, used `copies` times;
 * the rows of the next three tables come in order of layout. */
enum g2p_table {
    G2P_LAYOUTS = 0,    /* STOCK COPIES WIDTH HEIGHT */
    G2P_PLACEMENTS = 1, /* LAYOUT ITEM X Y WIDTH HEIGHT ROTATED PROFIT */
    G2P_CUTS = 2,       /* LAYOUT STAGE DIRECTION POSITION, and X Y WIDTH HEIGHT of the piece cut */
    G2P_OFFCUTS = 3,    /* LAYOUT X Y WIDTH HEIGHT */
    G2P_UNPLACED = 4    /* ITEM COPIES REASON */
};

/* Cuts come in an order in which they can be made; trims are stage 0. The blade takes away
 * [POSITION, POSITION + kerf), an x for a vertical cut and a y for a horizontal one. */
enum g2p_column {
    G2P_LAYOUT = 0,
    G2P_STOCK = 1,
    G2P_ITEM = 2,
    G2P_COPIES = 3,
    G2P_X = 4,
    G2P_Y = 5,
    G2P_WIDTH = 6,
    G2P_HEIGHT = 7,
    G2P_ROTATED = 8,
    G2P_PROFIT = 9,
    G2P_STAGE = 10,
    G2P_DIRECTION = 11,
    G2P_POSITION = 12,
    G2P_REASON = 13
};

/* The number of rows in a table, or -1 if there is no such table. */
G2P_API int64_t g2p_solution_rows(const g2p_solution *solution, int table);

/* A column with g2p_solution_rows entries, owned by the solution; null if the table lacks it. */
G2P_API const int64_t *g2p_solution_column(const g2p_solution *solution, int table, int column);

/* With the option "pool", the next best plans of a knapsack: 0, 1, ... and null past the last. Each
 * has other counts of items. The solution owns them. */
G2P_API const g2p_solution *g2p_solution_other(const g2p_solution *solution, int64_t index);

/* An empty plan, to be filled for g2p_solve_from; or null without memory. */
G2P_API g2p_solution *g2p_solution_new(void);

/* Appends a row to such a plan. `values` are the table's columns in the order of enum g2p_table.
 * Layouts and placements are enough, except under a plant's rules, which judge a plan's cuts. */
G2P_API int g2p_solution_add_row(g2p_solution *solution, int table, const int64_t *values);

/* Diagnostics: how often each rule fired. Which counters exist may change with any release.
 * Past the last index the name is null and the count -1. */
G2P_API const char *g2p_counter_name(int index);
G2P_API int64_t g2p_solution_counter(const g2p_solution *solution, int index);

/* ---- Certificates: hints from which a separate program can prove a bound again. ---- */

/* Certifies `bound`, such as a solution's, for the solver's option "problem" and within its limits.
 * Where it cannot, it certifies the best bound that it can. Limits on stages, groups and a plant's
 * rules are ignored, and each material needs a problem of its own. With no time limit, a knapsack's
 * may take long to verify. On G2P_OK the caller frees *certificate; otherwise it is null. */
G2P_API int g2p_certify(g2p_solver *solver, const g2p_problem *problem, int64_t bound,
                        g2p_certificate **certificate);
G2P_API void g2p_certificate_free(g2p_certificate *certificate);

/* The bound that it proves, or -1 for a null certificate. */
G2P_API int64_t g2p_certificate_bound(const g2p_certificate *certificate);
/* The content of its file, owned by the certificate. */
G2P_API const char *g2p_certificate_json(const g2p_certificate *certificate);

/* ---- The parts that Di Pieri's thesis measures by themselves. They work as g2p_solve does. ----
 */

/* Procedure Recursive (3.1): the best packing if its profit is at least z0, else an empty one. */
G2P_API int g2p_thesis_recursive(g2p_solver *solver, const g2p_problem *problem, int64_t z0,
                                 g2p_solution **solution);
G2P_API int g2p_thesis_heuristic_g2kp(g2p_solver *solver, const g2p_problem *problem,
                                      g2p_solution **solution);
G2P_API int g2p_thesis_heuristic_g2bpp(g2p_solver *solver, const g2p_problem *problem,
                                       g2p_solution **solution);
/* The Martello-Toth bound on profit (3.2) and LB2 on sheets (3.5), over the items that fit. */
G2P_API int g2p_thesis_martello_toth(g2p_solver *solver, const g2p_problem *problem,
                                     int64_t *bound);
G2P_API int g2p_thesis_lb2(g2p_solver *solver, const g2p_problem *problem, int64_t *bound);

#ifdef __cplusplus
}
#endif

#endif
