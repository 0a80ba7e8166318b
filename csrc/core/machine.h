/* What the process may use of the machine that it runs on. */
#pragma once

#include "core/base.h"

int64_t machine_memory(void);
int machine_cores(void);
