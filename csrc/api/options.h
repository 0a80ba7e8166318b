/* The table of options: each one's name, default, range and help. */
#pragma once

#include "core/settings.h"

void options_reset(settings *s);

/* Returns G2P_OK, or an error with a message. */
int options_set(settings *s, const char *name, const char *value, char *message);
