/* Numbers with units, as people type them. The result is the same in any locale. */
#ifndef SSK_CORE_QUANTITY_H
#define SSK_CORE_QUANTITY_H

#include <ssk/core/error.h>
#include <ssk/core/number.h>

SSK_BEGIN_DECLS

/* What is measured. A bare number is in the base unit. */
typedef enum ssk_unit {
    SSK_UNIT_NONE,
    SSK_UNIT_SECOND,
    SSK_UNIT_HERTZ,
    SSK_UNIT_PER_SECOND,
    SSK_UNIT_METRE,
    SSK_UNIT_SPEED,
    SSK_UNIT_BYTE,
    SSK_UNIT_DB,
    SSK_UNIT_DBM,
    SSK_UNIT_RATIO, /* Linear, unless it says dB. */
    SSK_UNIT_SHARE, /* A fraction, unless it says %. */
    SSK_UNIT_DEGREE,
    SSK_UNIT_WATT,
} ssk_unit;

/* The base unit's symbol, which may be empty. */
const char *ssk_unit_symbol(ssk_unit unit);

ssk_status ssk_quantity_parse(const char *text, ssk_unit unit, double *value, ssk_error *error);

/* The values of "FIRST..LAST by STEP", such as 0..30 by 2. The spaces are optional, and the step is
 * 1 unless it is given. FIRST:STEP:LAST and FIRST:LAST mean the same, but a YAML 1.1 reader such as
 * PyYAML takes 1:2:5 for a number in base 60. */
typedef struct ssk_range {
    double first;
    double step;
    size_t count;
} ssk_range;

/* Whether the text is meant as a range, in either spelling, rather than as a single number. */
bool ssk_is_range(const char *text);

ssk_status ssk_range_parse(const char *text, ssk_unit unit, size_t most, ssk_range *range,
                           ssk_error *error);
double ssk_range_at(ssk_range range, size_t index);

/* The place of a name in a list that ends with NULL, whatever its letter case, hyphens and spaces.
 */
ssk_status ssk_choice_parse(const char *text, const char *const *names, int *choice,
                            ssk_error *error);

/* The edit distance between two words, or SIZE_MAX if one is not likely to be meant for the
 * other. */
size_t ssk_spelling_distance(const char *typed, const char *known);

SSK_END_DECLS
#endif
