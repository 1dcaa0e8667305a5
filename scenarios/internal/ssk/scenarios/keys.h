/* The table of a scenario's keys. It drives the reader, its errors, the command line, the schema
 * and the manual. */
#ifndef SSK_SCENARIOS_KEYS_H
#define SSK_SCENARIOS_KEYS_H

#include <ssk/core/arena.h>
#include <ssk/core/quantity.h>
#include <ssk/phy/fading.h>

SSK_BEGIN_DECLS

/* With the C type that each is stored as. */
typedef enum ssk_setting_type {
    SSK_SETTING_NUMBER, /* double */
    SSK_SETTING_COUNT,  /* size_t */
    SSK_SETTING_POWER_OF_TWO,
    SSK_SETTING_TIME,   /* int64_t nanoseconds */
    SSK_SETTING_SEED,   /* uint64_t */
    SSK_SETTING_CHOICE, /* an enum */
    SSK_SETTING_FLAG,   /* bool. The last of the types that ssk_setting_parse reads. */
    SSK_SETTING_TEXT,
    SSK_SETTING_POINT,
    SSK_SETTING_NAMES,
    SSK_SETTING_FILE,
    SSK_SETTING_MATRIX, /* ssk_matrices, from rows or from a file. */
    SSK_SETTING_SECTION,
    SSK_SETTING_LIST,  /* Of sections. */
    SSK_SETTING_STUDY, /* sweep and cases. */
} ssk_setting_type;

/* A word that a number's key takes too. */
typedef struct ssk_word {
    const char *word;
    double value;
} ssk_word;

typedef struct ssk_setting {
    const char *name; /* NULL ends a section. */
    ssk_setting_type type;
    ssk_unit unit;
    size_t offset;
    const char *fallback; /* The default, as a user would type it; or NULL. */
    const char *help;
    double least;
    double most;
    const char *const *choices;
    const struct ssk_setting *section;
    ssk_word words[3];
    const char *rival; /* A key that says the same in another way. */
    /* The choices of its section's first key under which it is used, as bits; 0 for all. */
    unsigned only;
    bool required;
    bool partial;  /* A section that overrides another one, and so has no defaults. */
    bool optional; /* A section that means something by being there. */
    bool cosmetic; /* It has no effect on the result of a run. */
} ssk_setting;

/* The top level, and two sections that are stored as ssk_radio_config and ssk_fading. */
const ssk_setting *ssk_keys_top(void);
const ssk_setting *ssk_keys_radio(void);
const ssk_setting *ssk_keys_fading(void);

/* NULL if the section has no such key. */
const ssk_setting *ssk_setting_find(const ssk_setting *section, const char *name);

/* Whether the key is used, given the section's values in `object`. */
bool ssk_setting_applies(const ssk_setting *section, const ssk_setting *setting,
                         const void *object);

/* Checks a single value, and stores it at the key's offset in `object`. */
ssk_status ssk_setting_parse(const ssk_setting *setting, const char *text, void *object,
                             ssk_error *error);

/* The stored value as text: its word, or the number in the base unit. `room` has SSK_NUMBER_SIZE
 * bytes. NULL if the key takes no single value, or the stored choice is none of its own. */
const char *ssk_setting_text(const ssk_setting *setting, const void *object, char *room);

/* A codebook has as many antennas as columns. Where a user states nt as well, the two must agree.
 */
ssk_status ssk_check_codebook_width(const ssk_format *format, ssk_error *error);

SSK_END_DECLS
#endif
