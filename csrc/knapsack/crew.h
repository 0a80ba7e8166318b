/* Where the thread of the proof shows a chore to the helpers, and makes sure that they have left.
 */
#pragma once

#include "core/latch.h"
#include "core/task.h"

/* Work that several threads can share: a pass, or a table. */
typedef struct {
    /* For the helper with this number, from 1: spends about so much work, and never jumps. False if
     * it found nothing left. */
    bool (*help)(void *state, task *t, int number, int64_t work);
    /* Makes all helpers leave soon. */
    void (*abandon)(void *state);
    void *state;
} chore;

/* Zeroed, it has no chore. */
typedef struct crew {
    latch lock;
    chore chore;
    atomic_bool has_chore;
    atomic_int visitors;
} crew;

void crew_invite(crew *c, chore shown);

/* Abandons the chore, if there is one, and returns once no helper is in it. */
void crew_dismiss(crew *c);

/* For a helper: spends about this much work on the chore. False if none is left. */
bool crew_help(crew *c, task *t, int number, int64_t work);
