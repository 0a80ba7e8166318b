/* Prints what seeded solves on one thread give. Every platform must print the same. */
#include <inttypes.h>

#include "harness.h"

static const char *const kinds[] = {"problem=kp", "problem=bpp", "problem=spp",
                                    "problem=kp engine=thesis thesis_loops=100"};

static uint64_t plan_digest(const g2p_solution *solution) {
    uint64_t digest = 0;
    for (int64_t row = 0; row < g2p_solution_rows(solution, G2P_PLACEMENTS); row++)
        for (int column = G2P_X; column <= G2P_HEIGHT; column++)
            digest =
                31 * digest + (uint64_t)g2p_solution_column(solution, G2P_PLACEMENTS, column)[row];
    return digest;
}

int main(void) {
    for (int seed = 0; seed < 24; seed++) {
        char options[200];
        snprintf(options, sizeof options,
                 "%s threads=1 memory_limit=500 time_limit=none work_limit=30000000",
                 kinds[seed % 4]);
        g2p_problem *problem = random_problem((uint64_t)seed, 4 + 2 * seed, 30 + 20 * seed);
        g2p_solution *solution = solved(problem, options);
        printf("%d: value %" PRId64 ", bound %" PRId64 ", plan %" PRIx64 "\n", seed,
               g2p_solution_value(solution), g2p_solution_bound(solution), plan_digest(solution));
        g2p_solution_free(solution);
        g2p_problem_free(problem);
    }
    return 0;
}
