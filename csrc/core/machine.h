/* All that differs between operating systems and processors. */
#pragma once

#include <stdio.h>

#include "core/settings.h"

int64_t machine_memory(void);
int machine_cores(void);

/* On a clock that never goes back. */
double machine_seconds(void);

/* Lets another thread have the core, if one is waiting for it. */
void machine_yield(void);

/* With no translation of line ends. */
FILE *machine_standard_input(void);

/* glibc keeps freed memory for reuse, which would let the process outgrow a tight limit. */
void machine_return_memory(void);

/* Asks for large pages for a block, which makes its first use and random reads far quicker. */
void machine_prefer_large_pages(void *block, int64_t bytes);

/* Has the compiler check the arguments that follow a format. */
#ifdef __MINGW_PRINTF_FORMAT
#define LIKE_PRINTF(place) __attribute__((format(__MINGW_PRINTF_FORMAT, place, place + 1)))
#else
#define LIKE_PRINTF(place) __attribute__((format(printf, place, place + 1)))
#endif

/* A function so marked may only be called if uses_avx2 says so. */
#ifdef __x86_64__
#define FOR_AVX2 __attribute__((target("avx2")))
#else
#define FOR_AVX2
#endif

bool uses_avx2(const settings *options);
