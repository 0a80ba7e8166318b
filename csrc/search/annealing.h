/* Simulated annealing: a move may lose a random amount, which shrinks as a run cools. */
#pragma once

#include <math.h>

#include "core/random.h"

/* A run of so many moves. Temperatures are in areas of an average item. */
typedef struct {
    int64_t moves, moves_left;
    double first, last, mean_area;
} cooling;

/* The best heat differs by instance, so each run draws its own. At the hottest, an average item is
 * lost about once in twelve moves that would; at the least hot, only far smaller ones are. */
static inline cooling cooling_start(rng *r, int64_t moves, double last, double mean_area) {
    const double hottest = 0.4, least_hot = 0.08;
    double first = hottest / pow(hottest / least_hot, random_unit(r));
    return (cooling){moves, moves, first, last, mean_area};
}

static inline double cooling_share_left(const cooling *c) {
    return (double)c->moves_left / (double)c->moves;
}

/* In units of area. It falls by the same factor with each move. */
static inline double cooling_temperature(const cooling *c) {
    return c->last * pow(c->first / c->last, cooling_share_left(c)) * c->mean_area;
}

static inline double allowed_loss(rng *r, double temperature) {
    return -temperature * log(1 - random_unit(r));
}
