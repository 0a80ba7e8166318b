/* What no engine could know, as each sees one material: whether the job as a whole can be taken on.
 */
#pragma once

#include "job/state.h"

/* Fails the job if its options and rules do not go together. It needs no materials yet. */
void admit_rules(job *j);

/* Fails the job if its materials do not, or if they pass a limit together. */
void admit_materials(job *j);
