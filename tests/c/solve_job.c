/* A client that plans the jobs on its standard input, and prints the status,
 * the cost and the area of stock of each. A line is one of:
 *
 *     kerf K    item W H COUNT ROTATES MATERIAL    stock W H COUNT COST    offer ROW MATERIAL solve
 */
#include <inttypes.h>

#include "harness.h"

enum { MOST_ROWS = 100 };

typedef struct {
    g2p_problem *problem;
    int64_t items, stocks, costs[MOST_ROWS];
} job;

static void report(const job *j) {
    g2p_solution *plan = solved(j->problem, "problem=bpp polish=0.002");
    int64_t cost = 0, area = 0;
    for (int64_t k = 0; k < g2p_solution_rows(plan, G2P_LAYOUTS); k++) {
        int64_t copies = cell(plan, G2P_LAYOUTS, G2P_COPIES, k);
        cost += copies * j->costs[cell(plan, G2P_LAYOUTS, G2P_STOCK, k)];
        area +=
            copies * cell(plan, G2P_LAYOUTS, G2P_WIDTH, k) * cell(plan, G2P_LAYOUTS, G2P_HEIGHT, k);
    }
    bool is_proved = g2p_solution_status(plan) == G2P_OPTIMAL;
    printf("%s %" PRId64 " %" PRId64 "\n", is_proved ? "optimal" : "open", cost, area);
    g2p_solution_free(plan);
}

static void take(job *j, const char *word, const long long *n) {
    if (!strcmp(word, "kerf")) {
        CHECK(!g2p_problem_set_kerf(j->problem, n[0]));
    } else if (!strcmp(word, "item")) {
        CHECK(!g2p_problem_add_item(j->problem, n[0], n[1], n[2], G2P_AREA, (int)n[3]));
        CHECK(!g2p_problem_set_material(j->problem, j->items++, n[4]));
    } else if (!strcmp(word, "stock")) {
        CHECK(j->stocks < MOST_ROWS && !g2p_problem_add_stock(j->problem, n[0], n[1], n[2], n[3]));
        j->costs[j->stocks++] = n[3];
    } else if (!strcmp(word, "offer")) {
        CHECK(!g2p_problem_offer_stock(j->problem, n[0], n[1]));
    } else {
        report(j);
        g2p_problem_free(j->problem);
        *j = (job){g2p_problem_new()};
    }
}

int main(void) {
    job j = {g2p_problem_new()};
    char line[200], word[10];
    while (fgets(line, sizeof line, stdin)) {
        long long n[5] = {0};
        CHECK(sscanf(line, "%9s %lld %lld %lld %lld %lld", word, n, n + 1, n + 2, n + 3, n + 4) >
              0);
        take(&j, word, n);
    }
    g2p_problem_free(j.problem);
    return 0;
}
