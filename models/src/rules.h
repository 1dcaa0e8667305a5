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

/* NaN lies in no range. */
typedef struct ssk_range_rule {
    const char *name;
    double value;
    double least;
    double most;
} ssk_range_rule;

static inline ssk_status ssk_check_ranges(const ssk_range_rule *ranges, size_t count,
                                          ssk_error *error)
{
    for (const ssk_range_rule *range = ranges; range < ranges + count; range++) {
        if (!(range->value >= range->least && range->value <= range->most)) {
            return SSK_FAIL(error, SSK_INVALID, "%s must be from %g to %g, not %g", range->name,
                            range->least, range->most, range->value);
        }
    }
    return SSK_OK;
}

#endif
