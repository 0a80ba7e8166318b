/* What the library needs beside itself as a WebAssembly module. */
#include "g2pack.h"

__attribute__((import_module("host"), import_name("progress"))) void
host_progress(void *user, int64_t value, int64_t bound, double seconds);

__attribute__((import_module("host"), import_name("material"))) void
host_material(void *user, int64_t place, int64_t count);

__attribute__((import_module("host"), import_name("plan"))) void
host_plan(void *user, const g2p_solution *plan);

/* JavaScript cannot make a C function pointer, so the module hands them out. */
G2P_API g2p_material_begun material_callback(void) {
    return host_material;
}

G2P_API g2p_progress progress_callback(void) {
    return host_progress;
}

G2P_API g2p_plan_found plan_callback(void) {
    return host_plan;
}

/* setjmp is built on an exception with this tag, which the C library leaves undefined. */
__asm__(".globl __c_longjmp\n.tagtype __c_longjmp i32\n__c_longjmp:\n");
