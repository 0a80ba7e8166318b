//! Both problems from Rust, and then a job of two materials that share an offcut. It needs no crate.
//!
//!     rustc --edition 2021 client.rs -L "$(pkg-config --variable=libdir g2pack)"
use std::ffi::{CStr, CString};
use std::os::raw::{c_char, c_int};

macro_rules! opaque {
    ($($name:ident),*) => { $(#[repr(C)] struct $name { _private: [u8; 0] })* };
}
opaque!(Problem, Solver, Solution);

const UNLIMITED: i64 = -1;
const AREA: i64 = -1;
const OPTIMAL: c_int = 0;

#[link(name = "g2pack")]
extern "C" {
    fn g2p_problem_new() -> *mut Problem;
    fn g2p_problem_free(problem: *mut Problem);
    fn g2p_problem_error(problem: *const Problem) -> *const c_char;
    fn g2p_problem_add_item(p: *mut Problem, w: i64, h: i64, n: i64, profit: i64, turn: c_int) -> c_int;
    fn g2p_problem_add_stock(p: *mut Problem, w: i64, h: i64, n: i64, cost: i64) -> c_int;
    fn g2p_problem_set_kerf(problem: *mut Problem, kerf: i64) -> c_int;
    fn g2p_problem_set_material(problem: *mut Problem, item_row: i64, material: i64) -> c_int;
    fn g2p_problem_set_material_kerf(problem: *mut Problem, material: i64, kerf: i64) -> c_int;
    fn g2p_problem_offer_stock(problem: *mut Problem, stock_row: i64, material: i64) -> c_int;
    fn g2p_solver_new() -> *mut Solver;
    fn g2p_solver_free(solver: *mut Solver);
    fn g2p_solver_error(solver: *const Solver) -> *const c_char;
    fn g2p_solver_set(solver: *mut Solver, name: *const c_char, value: *const c_char) -> c_int;
    fn g2p_solve(solver: *mut Solver, problem: *const Problem, out: *mut *mut Solution) -> c_int;
    fn g2p_solution_free(solution: *mut Solution);
    fn g2p_solution_status(solution: *const Solution) -> c_int;
    fn g2p_solution_value(solution: *const Solution) -> i64;
}

/// A handle with the function that frees it. The library accepts null ones everywhere.
struct Owned<T>(*mut T, unsafe extern "C" fn(*mut T));

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        unsafe { (self.1)(self.0) }
    }
}

unsafe fn text(message: *const c_char) -> String {
    CStr::from_ptr(message).to_string_lossy().into_owned()
}

fn describe(items: &[[i64; 4]]) -> Result<Owned<Problem>, String> {
    unsafe {
        let problem = Owned(g2p_problem_new(), g2p_problem_free);
        let add = |&[w, h, n, profit]: &[i64; 4]| g2p_problem_add_item(problem.0, w, h, n, profit, 0);
        if items.iter().map(add).any(|error| error != 0)
            || g2p_problem_add_stock(problem.0, 110, 75, UNLIMITED, AREA) != 0
            || g2p_problem_set_kerf(problem.0, 2) != 0
        {
            return Err(text(g2p_problem_error(problem.0)));
        }
        Ok(problem)
    }
}

/// Either material could use the one offcut, but only the oak then needs no board.
fn describe_job() -> Result<Owned<Problem>, String> {
    let (oak, birch, offcut) = (0, 1, 1);
    unsafe {
        let problem = Owned(g2p_problem_new(), g2p_problem_free);
        let require = |error| match error {
            0 => Ok(()),
            _ => Err(text(g2p_problem_error(problem.0))),
        };
        require(g2p_problem_add_item(problem.0, 600, 400, 2, AREA, 0))?;
        require(g2p_problem_set_material(problem.0, 0, oak))?;
        require(g2p_problem_add_item(problem.0, 700, 500, 3, AREA, 0))?;
        require(g2p_problem_set_material(problem.0, 1, birch))?;
        require(g2p_problem_set_material_kerf(problem.0, birch, 4))?;
        require(g2p_problem_add_stock(problem.0, 2440, 1220, UNLIMITED, 60))?;
        require(g2p_problem_add_stock(problem.0, 1250, 520, 1, 0))?;
        require(g2p_problem_offer_stock(problem.0, offcut, oak))?;
        require(g2p_problem_offer_stock(problem.0, offcut, birch))?;
        Ok(problem)
    }
}

/// The value, and whether it is proved.
fn solve(problem: &Owned<Problem>, kind: &str) -> Result<(i64, bool), String> {
    let (name, kind) = (CString::new("problem").unwrap(), CString::new(kind).unwrap());
    unsafe {
        let solver = Owned(g2p_solver_new(), g2p_solver_free);
        let mut solution = Owned(std::ptr::null_mut(), g2p_solution_free);
        if g2p_solver_set(solver.0, name.as_ptr(), kind.as_ptr()) != 0
            || g2p_solve(solver.0, problem.0, &mut solution.0) != 0
        {
            return Err(text(g2p_solver_error(solver.0)));
        }
        Ok((g2p_solution_value(solution.0), g2p_solution_status(solution.0) == OPTIMAL))
    }
}

fn main() -> Result<(), String> {
    let problem = describe(&[[60, 40, 3, 30], [45, 30, 4, 16], [20, 70, 2, 19]])?;
    let job = describe_job()?;
    for (problem, kind) in [(&problem, "kp"), (&problem, "bpp"), (&job, "bpp")] {
        let (value, proved) = solve(problem, kind)?;
        println!("{kind}: {value} ({})", if proved { "optimal" } else { "not proved" });
    }
    Ok(())
}
