/* Where the thread of the proof shows its pass to the helpers, and makes sure that they have left.
 */
#pragma once

#include "knapsack/middle/meeting.h"

/* Zeroed, with its lock initialised, it has no pass. */
typedef struct {
    pthread_mutex_t lock;
    meeting *pass;
    atomic_int visitors;
} crew;

void crew_invite(crew *c, meeting *pass);

/* Abandons the pass, if there is one, and returns once no helper is in it. */
void crew_dismiss(crew *c);

/* For a helper: spends about this much work on the pass. False if there was none, or none is left.
 */
bool crew_help(crew *c, task *t, int number, int64_t work);
