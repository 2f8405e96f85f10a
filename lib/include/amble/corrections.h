/* Behaviours that correct the way an agent or a group walks. Neither moves one who stands, and both fade out
 * near the goal, so that it is still reached. */
#ifndef AMBLE_CORRECTIONS_H
#define AMBLE_CORRECTIONS_H

#include "amble/behavior.h"

/* Heading and speed wander smoothly, `frequency` times a second. A weight of 1 is a stroll, 3 a stagger. */
extern const AmbleBehaviorType amble_gait_noise;

/* While `point` lies ahead and within `radius`, the walker looks at it and bends its way toward it. */
extern const AmbleBehaviorType amble_attraction;

AmbleBehavior amble_default_gait_noise(void);

AmbleBehavior amble_default_attraction(void);

#endif
