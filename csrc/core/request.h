/* What a caller gives a solve, beside the problem. */
#pragma once

#include <stdatomic.h>

#include "core/settings.h"

/* Any callback may be null. */
typedef struct {
    g2p_progress progress;
    g2p_plan_found on_plan;
    g2p_material_begun on_material;
    void *progress_user, *plan_user, *material_user;
} listeners;

typedef struct {
    const settings *options;
    const atomic_bool *interrupt;
    char *message; /* for an error, of MESSAGE_SIZE */
    listeners tell;
    const g2p_solution *start; /* may be null */
} request;
