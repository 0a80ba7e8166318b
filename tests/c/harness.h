/* What the C tests share. It needs only the public header. */
#pragma once

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "g2pack.h"

#define CHECK(condition)                                                                           \
    ((condition)                                                                                   \
         ? (void)0                                                                                 \
         : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), abort()))

/* Sets options from text such as "problem=bpp threads=1". */
static inline void set_options(g2p_solver *solver, const char *text) {
    char name[40], value[40];
    for (int used; sscanf(text, " %39[^=]=%39s%n", name, value, &used) == 2; text += used)
        CHECK(g2p_solver_set(solver, name, value) == G2P_OK);
}

static inline int64_t counter(const g2p_solution *solution, const char *name) {
    int index = 0;
    while (strcmp(g2p_counter_name(index), name) != 0)
        index++;
    return g2p_solution_counter(solution, index);
}

static inline int64_t cell(const g2p_solution *solution, int of, int column, int64_t row) {
    return g2p_solution_column(solution, of, column)[row];
}

/* A sheet with random items of a fifth to two thirds of its side. Returns the first error. */
static inline int fill_at_random(g2p_problem *problem, uint64_t seed, int types, int64_t side,
                                 bool may_rotate) {
    int error = g2p_problem_add_stock(problem, side + 1, side, G2P_UNLIMITED, G2P_AREA);
    for (int type = 0; type < types && !error; type++) {
        int64_t drawn[4];
        for (int k = 0; k < 4; k++) {
            seed = seed * 6364136223846793005u + 1442695040888963407u;
            drawn[k] = (int64_t)(seed >> 40);
        }
        int64_t width = side / 5 + drawn[0] % (side / 2), height = side / 5 + drawn[1] % (side / 2);
        error = g2p_problem_add_item(problem, width, height, 1 + drawn[2] % 3,
                                     width * height + drawn[3] % side, may_rotate);
    }
    return error;
}

static inline g2p_problem *random_problem(uint64_t seed, int types, int64_t side) {
    g2p_problem *problem = g2p_problem_new();
    CHECK(fill_at_random(problem, seed, types, side, false) == G2P_OK);
    return problem;
}

/* With a solver of its own. The solve must succeed. */
static inline g2p_solution *solved(const g2p_problem *problem, const char *options) {
    g2p_solver *solver = g2p_solver_new();
    g2p_solution *solution;
    set_options(solver, options);
    CHECK(g2p_solve(solver, problem, &solution) == G2P_OK);
    g2p_solver_free(solver);
    return solution;
}
