/* Tables of conditions that settings must meet. */
#ifndef SSK_MODELS_RULES_H
#define SSK_MODELS_RULES_H

#include <ssk/core/error.h>

typedef struct ssk_rule {
    bool holds;
    const char *message; /* If it does not. */
} ssk_rule;

static inline ssk_status ssk_check_rules(const ssk_rule *rules, size_t count, ssk_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (!rules[i].holds) {
            return SSK_FAIL(error, SSK_INVALID, "%s", rules[i].message);
        }
    }
    return SSK_OK;
}

#endif
