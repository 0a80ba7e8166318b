/* g2pack: solves a file in the thesis format. It uses nothing but the public header. */
#include <inttypes.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "g2pack.h"

enum { EXIT_INCOMPLETE = 1, EXIT_USAGE = 2, EXIT_INTERNAL = 3, EXIT_INTERRUPTED = 130 };
enum { GO_ON = -1 };

typedef struct {
    const char *path;
    bool bins;
} request;

static g2p_solver *_Atomic solver;
static volatile sig_atomic_t interrupted;

static void on_interrupt(int signal_number) {
    (void)signal_number;
    interrupted = 1;
    g2p_solver_stop(solver);
}

static int complain(int status, const char *message, const char *detail) {
    fprintf(stderr, "g2pack: %s%s\n", message, detail);
    return status;
}

static int status_of(int error) {
    return error == G2P_ERROR_ARGUMENT || error == G2P_ERROR_INPUT ? EXIT_USAGE : EXIT_INTERNAL;
}

static void print_help(void) {
    puts("usage: g2pack FILE [--OPTION VALUE]...   (FILE may be -)\n");
    for (int i = 0; g2p_option_name(i); i++) {
        fputs("  --", stdout);
        for (const char *c = g2p_option_name(i); *c; c++)
            putchar(*c == '_' ? '-' : *c);
        printf("\n      %s\n", g2p_option_help(i));
    }
}

/* Takes "--name value" or "--name=value" from the arguments, moving *at past it. */
static int set_option(char **arguments, int *at, request *wanted) {
    char *name = arguments[*at] + 2, *value = strchr(name, '=');
    if (value)
        *value++ = '\0';
    else if (!(value = arguments[++*at]))
        return complain(EXIT_USAGE, "a value must follow --", name);
    for (char *c = name; *c; c++)
        *c = *c == '-' ? '_' : *c;
    if (g2p_solver_set(solver, name, value) != G2P_OK)
        return complain(EXIT_USAGE, g2p_solver_error(solver), "");
    if (strcmp(name, "problem") == 0)
        wanted->bins = strcmp(value, "bpp") == 0;
    return GO_ON;
}

static int parse_arguments(char **arguments, request *wanted) {
    int status = GO_ON;
    g2p_solver_set(solver, "polish", "0"); /* an instance file pays for it only if asked */
    for (int i = 1; status == GO_ON && arguments[i]; i++) {
        if (strcmp(arguments[i], "--help") == 0 || strcmp(arguments[i], "-h") == 0) {
            print_help();
            status = EXIT_SUCCESS;
        } else if (strcmp(arguments[i], "--version") == 0) {
            printf("g2pack %s\n", g2p_version());
            status = EXIT_SUCCESS;
        } else if (strncmp(arguments[i], "--", 2) == 0) {
            status = set_option(arguments, &i, wanted);
        } else if (wanted->path) {
            status = complain(EXIT_USAGE, "only one file can be solved, not also ", arguments[i]);
        } else {
            wanted->path = arguments[i];
        }
    }
    if (status == GO_ON && !wanted->path)
        return complain(EXIT_USAGE, "no file is given; see g2pack --help", "");
    return status;
}

static int64_t placed(const g2p_solution *s, int column, int64_t row) {
    return g2p_solution_column(s, G2P_PLACEMENTS, column)[row];
}

static void print_placement(const g2p_solution *s, int64_t row, int64_t index, int64_t bin) {
    printf("Type: %" PRId64 ", Index: %" PRId64 ", Profit: %" PRId64 ", Dimension: %" PRId64
           " x %" PRId64 ", ",
           placed(s, G2P_ITEM, row), index, placed(s, G2P_PROFIT, row), placed(s, G2P_WIDTH, row),
           placed(s, G2P_HEIGHT, row));
    if (bin >= 0)
        printf("Bin: %" PRId64 ", ", bin);
    printf("Position: %" PRId64 " x %" PRId64 "\n", placed(s, G2P_X, row), placed(s, G2P_Y, row));
}

/* The lines of section 5.7 of the thesis. */
static bool print_placements(const g2p_solution *s, bool bins) {
    int64_t rows = g2p_solution_rows(s, G2P_PLACEMENTS), bin = 0;
    int64_t *seen = calloc(G2P_MAX_ITEM_ROWS, sizeof *seen);
    if (!seen)
        return false;
    for (int64_t from = 0, to = 0; from < rows; from = to) {
        int64_t layout = placed(s, G2P_LAYOUT, from);
        while (to < rows && placed(s, G2P_LAYOUT, to) == layout)
            to++;
        for (int64_t n = g2p_solution_column(s, G2P_LAYOUTS, G2P_COPIES)[layout]; n; n--, bin++)
            for (int64_t row = from; row < to; row++)
                print_placement(s, row, seen[placed(s, G2P_ITEM, row)]++, bins ? bin : -1);
    }
    free(seen);
    return true;
}

static void print_outcome(const g2p_solution *s) {
    int64_t value = g2p_solution_value(s), bound = g2p_solution_bound(s);
    bool incomplete = g2p_solution_status(s) == G2P_INCOMPLETE;
    for (int64_t row = 0; incomplete && row < g2p_solution_rows(s, G2P_UNPLACED); row++)
        printf("Not placed: %" PRId64 " of type %" PRId64 ": larger than the sheet\n",
               g2p_solution_column(s, G2P_UNPLACED, G2P_COPIES)[row],
               g2p_solution_column(s, G2P_UNPLACED, G2P_ITEM)[row]);
    int64_t larger = value > bound ? value : bound;
    if (g2p_solution_status(s) == G2P_OPTIMAL)
        printf("Optimal solution = %" PRId64 "\n", value);
    else
        printf("Best solution = %" PRId64 ", bound = %" PRId64 ", gap = %.2f%%\n", value, bound,
               larger ? 100.0 * (double)llabs(bound - value) / (double)larger : 0.0);
    printf("Time required (seconds) = %.4f\n", g2p_solution_seconds(s));
}

static int solve(g2p_problem *problem, const request *wanted) {
    int error = g2p_problem_read(problem, wanted->path);
    if (error)
        return complain(status_of(error), g2p_problem_error(problem), "");
    signal(SIGINT, on_interrupt);
    g2p_solution *solution;
    if ((error = g2p_solve(solver, problem, &solution))) {
        fprintf(stderr, "g2pack: %s: %s\n", wanted->path, g2p_solver_error(solver));
        return status_of(error);
    }
    bool printed = print_placements(solution, wanted->bins);
    print_outcome(solution);
    bool incomplete = g2p_solution_status(solution) == G2P_INCOMPLETE;
    g2p_solution_free(solution);
    if (!printed || fflush(stdout) != 0)
        return complain(EXIT_INTERNAL, "the plan could not be written", "");
    return interrupted ? EXIT_INTERRUPTED : incomplete ? EXIT_INCOMPLETE : EXIT_SUCCESS;
}

int main(int count, char **arguments) {
    (void)count;
    g2p_problem *problem = g2p_problem_new();
    g2p_solver *own = g2p_solver_new();
    solver = own;
    request wanted = {0};
    int status = problem && own ? parse_arguments(arguments, &wanted)
                                : complain(EXIT_INTERNAL, "out of memory", "");
    if (status == GO_ON)
        status = solve(problem, &wanted);
    solver = NULL;
    g2p_solver_free(own);
    g2p_problem_free(problem);
    return status;
}
