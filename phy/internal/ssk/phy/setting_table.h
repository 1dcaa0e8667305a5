/* Tables of settings, and what can be done with any struct that has one. A table is made from a
 * list of rows, which <ssk/core/settings.h> explains, and ends with a row of zeros. */
#ifndef SSK_PHY_SETTING_TABLE_H
#define SSK_PHY_SETTING_TABLE_H

#include <ssk/core/quantity.h>
#include <ssk/core/units.h>
#include <ssk/phy/matrices.h>

#include <string.h>

SSK_BEGIN_DECLS

/* With the C type that each is stored as. */
typedef enum ssk_setting_type {
    SSK_SETTING_NUMBER, /* double */
    SSK_SETTING_COUNT,  /* size_t */
    SSK_SETTING_TIME,   /* int64_t nanoseconds */
    SSK_SETTING_SEED,   /* uint64_t */
    SSK_SETTING_CHOICE, /* an enum */
    SSK_SETTING_FLAG,   /* bool. The last of the types that take a single value. */
    SSK_SETTING_MATRIX, /* ssk_matrices, from rows or from a file. */
    SSK_SETTING_SECTION,
    /* Only the reader of scenarios knows how the rest are stored. */
    SSK_SETTING_TEXT,
    SSK_SETTING_POINT,
    SSK_SETTING_NAMES,
    SSK_SETTING_FILE,
    SSK_SETTING_LIST,  /* Of sections. */
    SSK_SETTING_STUDY, /* sweep and cases. */
} ssk_setting_type;

/* Which commands have a setting of the radio or the fading as an option. */
typedef enum ssk_setting_scope {
    SSK_SCOPE_ANALYSIS,   /* abep, required and link. */
    SSK_SCOPE_SIMULATION, /* link. */
    SSK_SCOPE_NETWORK,    /* None: it is for networks. */
} ssk_setting_scope;

/* What a setting needs in order to have an effect, as bits. A scenario that gives it in vain gets a
 * note; scenarios/src/unused/needs.c has the test and the wording of each. */
typedef enum ssk_need {
    SSK_NEEDS_TRANSMITTER = 1 << 0,
    SSK_NEEDS_SIGNAL = 1 << 1,
    SSK_NEEDS_DATA = 1 << 2,
    SSK_NEEDS_RECEIVER = 1 << 3,
    SSK_NEEDS_IDLE_TIME = 1 << 4,
    SSK_NEEDS_PILOTS = 1 << 5,
    SSK_NEEDS_ESTIMATES = 1 << 6,
    SSK_NEEDS_MODES = 1 << 7,
    SSK_NEEDS_FEEDBACK = 1 << 8,
    SSK_NEEDS_LINK_BUDGET = 1 << 9,
    SSK_NEEDS_WAVELENGTH = 1 << 10,
    SSK_NEEDS_CARRIER_SENSE = 1 << 11,
    SSK_NEEDS_DRAWN_CHANNELS = 1 << 12,
    SSK_NEEDS_SPEEDS = 1 << 13,
    SSK_NEEDS_GEOMETRY = 1 << 14,
    SSK_NEEDS_GIVEN_POWERS = 1 << 15,
    SSK_NEEDS_UNICAST = 1 << 16,
    SSK_NEEDS_ACKS = 1 << 17,
    SSK_NEEDS_BACKOFF = 1 << 18,
    SSK_NEEDS_ROUTING = 1 << 19,
    SSK_NEEDS_MOVING_ROUTES = 1 << 20,
    SSK_NEEDS_RANDOM_LAYOUT = 1 << 21,
    SSK_NEEDS_PRECISION = 1 << 22,
    SSK_NEEDS_UNSIZED_PACKETS = 1 << 23,
} ssk_need;

/* A word that a number's key takes too. */
typedef struct ssk_word {
    const char *word;
    double value; /* As it is stored. */
} ssk_word;

#define SSK_MAX_SETTING_WORDS 3

typedef struct ssk_setting {
    const char *name;
    ssk_setting_type type;
    ssk_unit unit;
    size_t offset;
    const char *fallback; /* The default, as a user would type it; or NULL. */
    const char *help;
    double least;
    double most;       /* Of a choice: C may give values up to this that have no name. */
    double zero_means; /* If not 0, what a member that C left at 0 stands for. */
    const char *const *choices;
    const struct ssk_setting *section;
    ssk_word words[SSK_MAX_SETTING_WORDS];
    const char *rival;     /* A key that says the same in another way. */
    const char *attribute; /* In ns-3, if that is not the name in camel case. */
    const char *phrase;    /* What goes before its value in the methods, if not its name. */
    const char *chooser;   /* The setting that `only` is about, if not the section's first. */
    unsigned only;         /* The choices under which it applies, as bits; 0 for all. */
    unsigned needs;
    ssk_setting_scope scope;
    bool power_of_two;
    bool required;
    bool lenient; /* Of a section's model: the numbers that it does not read may have any value. */
    bool of_receiver; /* Radios that differ in it cannot share a link. */
    bool shared;      /* A node may restate it, but not change it. */
    bool partial;     /* A section that overrides another one, and so has no defaults. */
    bool optional;    /* A section that means something by being there. */
    bool cosmetic;    /* It has no effect on the result of a run. */
} ssk_setting;

/* A list's row as that of a table for the struct `owner`. The help is the first further argument.
 */
/* clang-format off */
#define SSK_TABLE_ROW(owner, member, name_, fallback_, ...) \
    {.name = (name_), \
     .type = _Generic(((owner *)0)->member, double: SSK_SETTING_NUMBER, size_t: SSK_SETTING_COUNT, \
                      int64_t: SSK_SETTING_TIME, unsigned: SSK_SETTING_CHOICE, \
                      bool: SSK_SETTING_FLAG, ssk_matrices: SSK_SETTING_MATRIX), \
     .offset = offsetof(owner, member), .fallback = (fallback_), .help = __VA_ARGS__},
/* clang-format on */
#define RANGE(unit_, least_, most_) .unit = SSK_UNIT_##unit_, .least = (least_), .most = (most_)
#define ONLY(choice) (1U << (choice))
#define SECTION(name_, table, help_)                                                               \
    .name = (name_), .type = SSK_SETTING_SECTION, .section = (table), .help = (help_)

/* For ssk_format and ssk_fading. */
extern const ssk_setting ssk_format_settings[];
extern const ssk_setting ssk_fading_settings[];

/* NULL if the section has no such setting. */
const ssk_setting *ssk_setting_find(const ssk_setting *section, const char *name);

/* The setting whose choice decides whether this one applies. */
static inline const ssk_setting *ssk_setting_chooser(const ssk_setting *section,
                                                     const ssk_setting *setting)
{
    return setting->chooser ? ssk_setting_find(section, setting->chooser) : section;
}

/* Checks a single value, and stores it at the setting's offset in `object`. */
ssk_status ssk_setting_parse(const ssk_setting *setting, const char *text, void *object,
                             ssk_error *error);

/* The stored value as text: its word, or the number in the base unit. `room` has SSK_NUMBER_SIZE
 * bytes. NULL if the setting takes no single value, or the stored choice has no name. */
const char *ssk_setting_text(const ssk_setting *setting, const void *object, char *room);

/* Gives each setting that has a default that value, in the sections below too. */
void ssk_settings_reset(const ssk_setting *section, void *object);

/* Checks each value against its range.
 * `path` is the section's dotted name with its last dot, such as "radio.", for the error's key. */
ssk_status ssk_settings_check(const ssk_setting *section, const char *path, const void *object,
                              ssk_error *error);

/* Whether two structs agree in all of a section's settings. Lists are not compared. */
bool ssk_settings_equal(const ssk_setting *section, const void *a, const void *b);

bool ssk_matrices_equal(const ssk_matrices *a, const ssk_matrices *b);

/* The rest is inline, so that a loop over a constant table compiles to plain comparisons. */

static inline bool ssk_setting_is_single(const ssk_setting *setting)
{
    return setting->type <= SSK_SETTING_FLAG;
}

/* The bytes that a single value takes. */
static inline size_t ssk_setting_size(const ssk_setting *setting)
{
    if (setting->type == SSK_SETTING_CHOICE) {
        return sizeof(unsigned);
    }
    if (setting->type == SSK_SETTING_COUNT) {
        return sizeof(size_t);
    }
    return setting->type == SSK_SETTING_FLAG ? sizeof(bool) : sizeof(uint64_t);
}

typedef union ssk_stored_value {
    uint64_t bits; /* A seed; and whatever is stored, as it spans the union. */
    double number;
    size_t count;
    int64_t time_ns;
    unsigned choice;
    bool flag;
} ssk_stored_value;

static inline ssk_stored_value ssk_setting_load(const ssk_setting *setting, const void *object)
{
    ssk_stored_value value = {0};
    memcpy(&value, (const char *)object + setting->offset, ssk_setting_size(setting));
    return value;
}

/* The stored form of a number, a count or nanoseconds. */
static inline ssk_stored_value ssk_setting_store(const ssk_setting *setting, double number)
{
    ssk_stored_value value = {0};
    if (setting->type == SSK_SETTING_NUMBER) {
        value.number = number;
    } else if (setting->type == SSK_SETTING_TIME) {
        value.time_ns = number < (double)SSK_NEVER_NS ? (int64_t)number : SSK_NEVER_NS;
    } else {
        value.count = (size_t)number;
    }
    return value;
}

/* A number, count or time, in its base unit. */
static inline double ssk_setting_number(const ssk_setting *setting, const void *object)
{
    const ssk_stored_value value = ssk_setting_load(setting, object);
    if (setting->type == SSK_SETTING_COUNT) {
        return value.count > 0 ? (double)value.count : setting->zero_means;
    }
    return setting->type == SSK_SETTING_TIME ? (double)value.time_ns / 1e9 : value.number;
}

/* NULL if the stored choice has no name. */
static inline const char *ssk_setting_choice(const ssk_setting *setting, const void *object)
{
    const char *const *name = setting->choices;
    for (unsigned left = ssk_setting_load(setting, object).choice; *name && left > 0; left--) {
        name++;
    }
    return *name;
}

/* Whether the section's values in `object` are among those that `only` allows. */
static inline bool ssk_setting_applies(const ssk_setting *section, const ssk_setting *setting,
                                       const void *object)
{
    if (!setting->only) {
        return true;
    }
    const unsigned choice = ssk_setting_load(ssk_setting_chooser(section, setting), object).choice;
    return choice < 8 * sizeof setting->only && (setting->only & ONLY(choice));
}

/* NaN lies in no range. */
static inline bool ssk_setting_covers(const ssk_setting *setting, double number)
{
    return number >= setting->least && number <= setting->most &&
           (!setting->power_of_two || ((size_t)number & ((size_t)number - 1)) == 0);
}

/* One setting's part of ssk_settings_check. */
__attribute__((always_inline)) static inline bool
ssk_setting_is_valid(const ssk_setting *section, const ssk_setting *setting, const void *object)
{
    if (setting->type == SSK_SETTING_CHOICE) {
        return ssk_setting_load(setting, object).choice <= (unsigned)setting->most ||
               ssk_setting_choice(setting, object);
    }
    if (setting->type > SSK_SETTING_TIME) {
        return true;
    }
    bool is_valid = ssk_setting_covers(setting, ssk_setting_number(setting, object));
    for (size_t i = 0; !is_valid && i < SSK_MAX_SETTING_WORDS && setting->words[i].word; i++) {
        is_valid = ssk_setting_load(setting, object).bits ==
                   ssk_setting_store(setting, setting->words[i].value).bits;
    }
    return is_valid || (section->lenient && !setting->chooser &&
                        !ssk_setting_applies(section, setting, object));
}

/* One setting's part of ssk_settings_equal. Matrices count by their values. */
__attribute__((always_inline)) static inline bool ssk_setting_equal(const ssk_setting *setting,
                                                                    const void *a, const void *b)
{
    if (ssk_setting_is_single(setting)) {
        return ssk_setting_load(setting, a).bits == ssk_setting_load(setting, b).bits ||
               (setting->type <= SSK_SETTING_TIME &&
                ssk_setting_number(setting, a) == ssk_setting_number(setting, b));
    }
    const void *in_a = (const char *)a + setting->offset;
    const void *in_b = (const char *)b + setting->offset;
    if (setting->type == SSK_SETTING_MATRIX) {
        return ssk_matrices_equal((const ssk_matrices *)in_a, (const ssk_matrices *)in_b);
    }
    return setting->type != SSK_SETTING_SECTION || ssk_settings_equal(setting->section, in_a, in_b);
}

SSK_END_DECLS
#endif
