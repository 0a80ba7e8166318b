#include "core/machine.h"

#include <time.h>

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <fcntl.h>
#include <io.h>
#include <windows.h>

int64_t machine_memory(void) {
    MEMORYSTATUSEX status = {.dwLength = sizeof status};
    /* Wine may report 0 to threads that ask at once. */
    bool is_known = GlobalMemoryStatusEx(&status) && status.ullTotalPhys;
    return is_known ? (int64_t)status.ullTotalPhys : INT64_MAX;
}

int machine_cores(void) {
    DWORD_PTR allowed, all;
    bool is_known = GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all) && allowed;
    return is_known ? __builtin_popcountll(allowed) : 1;
}

double machine_seconds(void) {
    LARGE_INTEGER ticks, per_second;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&per_second);
    return (double)ticks.QuadPart / (double)per_second.QuadPart;
}

void machine_yield(void) {
    SwitchToThread();
}

FILE *machine_standard_input(void) {
    _setmode(_fileno(stdin), _O_BINARY);
    return stdin;
}

#else
#include <sched.h>

#ifdef __wasi__
/* Half of what 32 bits can address: a browser's tab seldom gets more. */
int64_t machine_memory(void) {
    return (int64_t)2 << 30;
}

int machine_cores(void) {
    return 1;
}

#else
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

/* Reads up to two numbers from a control-group file, and tells how many. "max" is none. */
static int read_numbers(const char *path, long long numbers[2]) {
    FILE *file = fopen(path, "r");
    if (!file)
        return 0;
    int found = fscanf(file, "%lld %lld", &numbers[0], &numbers[1]);
    fclose(file);
    return found;
}

int64_t machine_memory(void) {
    static const char *const container_limits[] = {"/sys/fs/cgroup/memory.max",
                                                   "/sys/fs/cgroup/memory/memory.limit_in_bytes"};
    static const int process_limits[] = {RLIMIT_AS, RLIMIT_DATA};
    int64_t bytes = (int64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
    if (bytes <= 0)
        bytes = INT64_MAX;
    for (size_t i = 0; i < COUNT_OF(container_limits); i++) {
        long long limit[2];
        if (read_numbers(container_limits[i], limit) >= 1 && limit[0] > 0)
            bytes = MIN(bytes, limit[0]);
    }
    for (size_t i = 0; i < COUNT_OF(process_limits); i++) {
        struct rlimit limit;
        if (getrlimit(process_limits[i], &limit) == 0 && limit.rlim_cur < (rlim_t)bytes)
            bytes = (int64_t)limit.rlim_cur;
    }
    return bytes;
}

int machine_cores(void) {
    long long cores = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        cores = CPU_COUNT(&allowed);
#endif
    long long quota[2];
    if (read_numbers("/sys/fs/cgroup/cpu.max", quota) == 2 && quota[1] > 0)
        cores = MIN(cores, (quota[0] + quota[1] - 1) / quota[1]);
    return (int)MAX(cores, 1);
}
#endif

double machine_seconds(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + (double)t.tv_nsec * 1e-9;
}

void machine_yield(void) {
    sched_yield();
}

FILE *machine_standard_input(void) {
    return stdin;
}
#endif

#ifdef __GLIBC__
#include <malloc.h>
#endif

void machine_return_memory(void) {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

void machine_prefer_large_pages(void *block, int64_t bytes) {
#ifdef MADV_HUGEPAGE
    uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE), skipped = (uintptr_t)block % page;
    madvise((void *)((uintptr_t)block - skipped), (size_t)bytes + skipped, MADV_HUGEPAGE);
#else
    (void)block;
    (void)bytes;
#endif
}

bool uses_avx2(const settings *options) {
#ifdef __x86_64__
    return options->vector == VECTOR_AUTO && __builtin_cpu_supports("avx2");
#else
    (void)options;
    return false;
#endif
}
