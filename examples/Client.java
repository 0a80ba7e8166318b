// Both problems from Java, through JNA.
//
//     java -cp jna.jar -Djna.library.path="$(python -m g2cffi locate folder)" Client.java
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;

public class Client {
    static final long UNLIMITED = -1, AREA = -1;
    static final int OPTIMAL = 0;
    static final int LAYOUTS = 0, COPIES = 3; // a table, and a column of it

    /** As much of g2pack.h as is used here. Its int64_t is a long. */
    interface G2pack extends Library {
        Pointer g2p_problem_new();
        void g2p_problem_free(Pointer problem);
        String g2p_problem_error(Pointer problem);
        int g2p_problem_add_item(Pointer problem, long w, long h, long count, long profit, int turn);
        int g2p_problem_add_stock(Pointer problem, long w, long h, long count, long cost);
        int g2p_problem_set_kerf(Pointer problem, long kerf);
        Pointer g2p_solver_new();
        void g2p_solver_free(Pointer solver);
        String g2p_solver_error(Pointer solver);
        int g2p_solver_set(Pointer solver, String name, String value);
        int g2p_solve(Pointer solver, Pointer problem, PointerByReference solution);
        void g2p_solution_free(Pointer solution);
        int g2p_solution_status(Pointer solution);
        long g2p_solution_value(Pointer solution);
        long g2p_solution_rows(Pointer solution, int table);
        Pointer g2p_solution_column(Pointer solution, int table, int column);
    }

    static final G2pack lib = Native.load("g2pack", G2pack.class);

    static void describe(Pointer problem) {
        long[][] items = {{60, 40, 3, 30}, {45, 30, 4, 16}, {20, 70, 2, 19}};
        int error = lib.g2p_problem_add_stock(problem, 110, 75, UNLIMITED, AREA);
        error |= lib.g2p_problem_set_kerf(problem, 2);
        for (long[] item : items)
            error |= lib.g2p_problem_add_item(problem, item[0], item[1], item[2], item[3], 0);
        if (error != 0)
            throw new IllegalArgumentException(lib.g2p_problem_error(problem));
    }

    static void print(String kind, Pointer solution) {
        String proof = lib.g2p_solution_status(solution) == OPTIMAL ? "optimal" : "not proved";
        System.out.println(kind + ": " + lib.g2p_solution_value(solution) + " (" + proof + ")");
        int layouts = (int) lib.g2p_solution_rows(solution, LAYOUTS);
        for (long copies : lib.g2p_solution_column(solution, LAYOUTS, COPIES).getLongArray(0, layouts))
            System.out.println("  a layout, cut " + copies + " times");
    }

    static void solve(Pointer problem, String kind) {
        Pointer solver = lib.g2p_solver_new();
        PointerByReference solution = new PointerByReference();
        try {
            if (lib.g2p_solver_set(solver, "problem", kind) != 0
                || lib.g2p_solve(solver, problem, solution) != 0)
                throw new IllegalStateException(lib.g2p_solver_error(solver));
            print(kind, solution.getValue());
        } finally {
            lib.g2p_solution_free(solution.getValue());
            lib.g2p_solver_free(solver);
        }
    }

    public static void main(String[] words) {
        Pointer problem = lib.g2p_problem_new();
        try {
            describe(problem);
            solve(problem, "kp");
            solve(problem, "bpp");
        } finally {
            lib.g2p_problem_free(problem);
        }
    }
}
