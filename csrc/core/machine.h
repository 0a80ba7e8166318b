/* What the process may use of the machine that it runs on. */
#pragma once

#include "core/settings.h"

int64_t machine_memory(void);
int machine_cores(void);

/* A function so marked may only be called if uses_avx2 says so. */
#ifdef __x86_64__
#define FOR_AVX2 __attribute__((target("avx2")))
#else
#define FOR_AVX2
#endif

bool uses_avx2(const settings *options);
