/* How to read a list of settings. Each setting is declared by one row:
 *
 *     ROW(double, frequency_hz, "frequency", "2.4GHz", "Carrier", RANGE(HERTZ, 1e3, 1e15))
 *
 * That is its C type, its member in the struct, its key in a scenario, its default as a user would
 * type it, and what it means. The rest may follow in any order:
 *
 *     RANGE     The unit of the member, and the least and the greatest value. Times are stored as
 *               int64_t nanoseconds.
 *     .words    Further values with a meaning of their own, each with the word for it.
 *     .choices  The names of an enum's values.
 *     .only     The choices under which it applies: those of the list's first setting, or of the
 *               one that .chooser names.
 *     .needs    What else a network must have for it to have an effect.
 *
 * The struct and its defaults, check and equality follow from the rows. So do the scenario's key,
 * the option and column of `ssksim link`, the ns-3 attribute, the SimGrid property, the schema and
 * the manual. */
#ifndef SSK_CORE_SETTINGS_H
#define SSK_CORE_SETTINGS_H

#include <ssk/core/api.h>

/* As a list's ROW, this declares the members. */
#define SSK_MEMBER(type, member, ...) type member;

#endif
