// Both problems from C++, with handles that free themselves and a progress callback.
//
//     c++ -std=c++17 client.cpp $(pkg-config --cflags --libs g2pack) -o client
#include <g2pack.h>

#include <array>
#include <iostream>
#include <memory>
#include <stdexcept>

template <class T> using Owned = std::unique_ptr<T, void (*)(T *)>;

static Owned<g2p_problem> describe() {
    Owned<g2p_problem> problem(g2p_problem_new(), g2p_problem_free);
    auto require = [&](int error) {
        if (error)
            throw std::runtime_error(g2p_problem_error(problem.get()));
    };
    const std::array<int64_t, 4> items[] = {{60, 40, 3, 30}, {45, 30, 4, 16}, {20, 70, 2, 19}};
    for (auto [width, height, count, profit] : items)
        require(g2p_problem_add_item(problem.get(), width, height, count, profit, false));
    require(g2p_problem_add_stock(problem.get(), 110, 75, G2P_UNLIMITED, G2P_AREA));
    require(g2p_problem_set_kerf(problem.get(), 2));
    return problem;
}

static void report(void *, int64_t value, int64_t bound, double) noexcept {
    std::clog << "  value " << value << ", bound " << bound << '\n';
}

static Owned<g2p_solution> solve(const g2p_problem *problem, const char *kind) {
    Owned<g2p_solver> solver(g2p_solver_new(), g2p_solver_free);
    g2p_solution *solution;
    if (g2p_solver_set(solver.get(), "problem", kind) ||
        g2p_solver_on_progress(solver.get(), report, nullptr) ||
        g2p_solve(solver.get(), problem, &solution))
        throw std::runtime_error(g2p_solver_error(solver.get()));
    return {solution, g2p_solution_free};
}

int main() {
    auto problem = describe();
    for (const char *kind : {"kp", "bpp"}) {
        auto solution = solve(problem.get(), kind);
        bool proved = g2p_solution_status(solution.get()) == G2P_OPTIMAL;
        std::cout << kind << ": " << g2p_solution_value(solution.get()) << " ("
                  << (proved ? "optimal" : "not proved") << ")\n";
    }
}
