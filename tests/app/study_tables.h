/* Looks figures up in the tables of results/studies, and finds which scheme leads. */
#ifndef TEST_STUDY_TABLES_H
#define TEST_STUDY_TABLES_H

#include "support/test.h"

#include <stdio.h>

#define STUDY(name) table_read(SOURCE_DIR "/results/studies/" name ".csv")

typedef struct estimate {
    double value;
    double half_width;
} estimate;

static inline bool leads(estimate first, estimate second)
{
    return first.value - first.half_width > second.value + second.half_width;
}

/* Whether a row meets each condition of a list such as "nr=2,scheme=ssk". */
static inline bool row_meets(const table *study, size_t row, const char *conditions)
{
    for (const char *at = conditions; *at; at += *at == ',') {
        char column[64];
        char wanted[64];
        const int name_length = (int)strcspn(at, "=");
        const int length = (int)strcspn(at, ",");
        snprintf(column, sizeof column, "%.*s", name_length, at);
        snprintf(wanted, sizeof wanted, "%.*s", length - name_length - 1, at + name_length + 1);
        if (!table_is(study, row, column, wanted)) {
            return false;
        }
        at += length;
    }
    return true;
}

static inline size_t row_where(const table *study, const char *conditions)
{
    size_t row = 0;
    while (row < study->rows && !row_meets(study, row, conditions)) {
        row++;
    }
    test_expect(row < study->rows, __FILE__, __LINE__, "no row has %s", conditions);
    return row;
}

static inline estimate figure(const table *study, const char *conditions, const char *column)
{
    const size_t row = row_where(study, conditions);
    return (estimate){table_number(study, row, column),
                      table_number(study, row, text_of("%s_ci95", column))};
}

/* The SSK family comes first. */
static const char *const schemes[] = {"ssk", "tosd", "gssk",     "sm",    "qsm",
                                      "gsm", "qam",  "alamouti", "vblast"};
#define FAMILY_SIZE 6

static inline const char *still_link(int snr_db, int nr)
{
    return text_of("snr_db=%d,nr=%d,doppler_hz=0,sir_db=0", snr_db, nr);
}

/* More is better. A scheme that delivers nothing has no energy per bit. */
static inline estimate merit(const table *winners, const char *link, const char *criterion,
                             const char *scheme)
{
    const char *where = text_of("%s,criterion=%s,scheme=%s", link, criterion, scheme);
    if (strcmp(criterion, "energy") == 0) {
        const estimate joules = figure(winners, where, "consumed_energy_per_bit_j");
        const double bits = isnan(joules.value) ? 0 : 1 / joules.value;
        return (estimate){bits, isnan(joules.half_width) ? 0 : joules.half_width * bits * bits};
    }
    const estimate goodput = figure(winners, where, "goodput_bps");
    const double hertz = strcmp(criterion, "per_hertz") == 0
                             ? table_number(winners, row_where(winners, where), "bandwidth_hz")
                             : 1;
    return (estimate){goodput.value / hertz, goodput.half_width / hertz};
}

typedef struct contest {
    const char *winner; /* "a tie" unless it leads the best of the other side. */
    bool family_leads;
    double ratio;
} contest;

static inline contest contest_of(const table *winners, const char *link, const char *criterion)
{
    estimate best[2] = {{-1, 0}, {-1, 0}};
    const char *names[2] = {NULL, NULL};
    for (size_t i = 0; i < SSK_COUNT(schemes); i++) {
        const estimate own = merit(winners, link, criterion, schemes[i]);
        const bool is_family = i < FAMILY_SIZE;
        if (own.value > best[is_family].value) {
            best[is_family] = own;
            names[is_family] = schemes[i];
        }
    }
    const bool side = best[true].value > best[false].value;
    const bool is_clear = leads(best[side], best[!side]);
    return (contest){is_clear ? names[side] : "a tie", is_clear && side,
                     best[side].value / best[!side].value};
}

static inline bool wins(const table *winners, const char *link, const char *criterion,
                        const char *scheme)
{
    return strcmp(contest_of(winners, link, criterion).winner, scheme) == 0;
}

#endif
