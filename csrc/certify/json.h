/* A proof as the text of a certificate, in the problem's own rows. */
#pragma once

#include "certify/proof.h"
#include "core/normalise.h"

/* `bound` is the proof's, in the problem's terms. The text comes from `p`. */
char *proof_as_json(pool *p, const normalised *from, const proof *found, int64_t bound);
