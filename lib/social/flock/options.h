/* Checks of what hosts give. */
#ifndef AMBLE_FLOCK_OPTIONS_H
#define AMBLE_FLOCK_OPTIONS_H

#include "amble/flock.h"

bool amble_check_suggest_options(const AmbleSuggestOptions *options, AmbleError *error);

bool amble_check_flock_def(const AmbleFlockDef *def, AmbleError *error);

#endif
