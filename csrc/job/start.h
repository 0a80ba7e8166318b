/* The caller's plan to start from, checked and split by material. Nothing in it is trusted. */
#pragma once

#include "job/state.h"

/* Gives each material its `start`, or fails the job. */
void take_start(job *j);
