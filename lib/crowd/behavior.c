#include "amble/behavior.h"

void amble_run_behaviors(AmbleBehavior *behaviors, int count, const AmbleEntity *entity,
                         AmbleIntent *intent) {
    for (int i = 0; i < count; i++) {
        if (behaviors[i].enabled && behaviors[i].type->correct) {
            behaviors[i].type->correct(&behaviors[i], entity, intent);
        }
    }
}

const AmbleBehavior *amble_find_behavior(const AmbleBehavior *behaviors, int count,
                                         const AmbleBehaviorType *type) {
    for (int i = 0; i < count; i++) {
        if (behaviors[i].type == type) {
            return &behaviors[i];
        }
    }
    return NULL;
}
