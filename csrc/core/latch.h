/* A lock for a few instructions. It is open when zeroed, and needs no cleaning up after a jump. */
#pragma once

#include <stdatomic.h>

#include "core/machine.h"

typedef atomic_bool latch;

static inline void latch_close(latch *l) {
    while (atomic_exchange(l, true))
        machine_yield();
}

static inline void latch_open(latch *l) {
    *l = false;
}
