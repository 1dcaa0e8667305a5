#include <ssk/campaign/column_words.h>

#include <ssk/core/array.h>
#include <ssk/models/metrics.h>

#include <ctype.h>
#include <stdio.h>
#include <string.h>

typedef struct term {
    const char *name; /* A column, or the end of a dotted key. */
    const char *words;
    const char *unit;
} term;

/* Besides the metrics. A name that is not here reads well enough with spaces. The first that fits
 * counts. */
static const term terms[] = {
    {"warmup_s", "warm-up", "s"},
    {"bandwidth_hz", "bandwidth", "Hz"},
    {"loss", "loss", "%"},
    {"loss_airtime", "loss to airtime", "%"},
    {"loss_estimation", "loss to estimation", "%"},
    {"gain", "gain", "%"},
    {"distance_m", "distance", "m"},
    {"airtime_s", "airtime", "s"},
    {"duration_s", "duration", "s"},
    {"snr_db", "SNR", "dB"},
    {"sir_db", "SIR", "dB"},
    {"em_n0_db", "Em/N0", "dB"},
    {"eb_n0_db", "Eb/N0", "dB"},
    {"per", "PER", ""},
    {"ber", "BER", ""},
    {"abep", "ABEP", ""},
    {"log10_abep", "log10 ABEP", ""},
    {"mse", "MSE", ""},
    {"mse_theory", "MSE in theory", ""},
    {"nt", "Tx antennas", ""},
    {"nr", "Rx antennas", ""},
    {"active", "active antennas", ""},
    {"order", "constellation size", ""},
    {"block_symbols", "block length", ""},
    {"tx_power", "transmit power", ""},
    {"lock_snr", "lock threshold", ""},
    {"sense_snr", "CCA threshold", ""},
    {"snr", "SNR", ""},
    {"em_n0", "Em/N0", ""},
    {"doppler", "Doppler shift", ""},
    {"rice_k", "Rice factor", ""},
    {"nakagami_m", "Nakagami m", ""},
    {"rho_tx", "Tx correlation", ""},
    {"rho_rx", "Rx correlation", ""},
    {"path_loss.exponent", "path loss exponent", ""},
    {"path_loss.model", "path loss", ""},
    {"fading.model", "fading", ""},
    {"mobility.model", "mobility", ""},
    {"layout.type", "layout", ""},
    {"mac.type", "MAC", ""},
    {"backoff.min", "first backoff window", ""},
    {"backoff.max", "largest backoff window", ""},
    {"power.base", "base power", ""},
    {"rate", "packet rate", ""},
    {"size", "packet size", ""},
};

/* Columns that follow another one, and have its unit. */
static const term endings[] = {{"_diff", " difference", ""},
                               {"_margin", " margin", ""},
                               {"_low", " low", ""},
                               {"_high", " high", ""}};

size_t text_clip(const char *text, size_t limit)
{
    size_t length = strnlen(text, limit);
    while (length > 0 && ((unsigned char)text[length] & 0xc0) == 0x80) {
        length--;
    }
    return length;
}

static bool ends_with(const char *text, size_t length, const char *end)
{
    return length >= strlen(end) && strncmp(text + length - strlen(end), end, strlen(end)) == 0;
}

/* The term for the first `length` bytes of a name. Without one, its name is NULL. */
static term find_term(const char *name, size_t length)
{
    for (size_t i = 0; i < SSK_FIGURE_COUNT + SSK_COUNT(terms); i++) {
        const term known = i < SSK_FIGURE_COUNT ? (term){ssk_metrics[i].name, ssk_metrics[i].label,
                                                         ssk_metrics[i].unit}
                                                : terms[i - SSK_FIGURE_COUNT];
        const size_t before = length - strlen(known.name);
        if (ends_with(name, length, known.name) && (before == 0 || name[before - 1] == '.')) {
            return known;
        }
    }
    return (term){NULL, NULL, ""};
}

/* The same, where the name may have one of the endings. */
static term find_with_ending(const char *name, const char **ending)
{
    const size_t length = strlen(name);
    *ending = "";
    for (const term *end = endings; end < endings + SSK_COUNT(endings); end++) {
        if (ends_with(name, length, end->name) &&
            find_term(name, length - strlen(end->name)).name) {
            *ending = end->words;
            return find_term(name, length - strlen(end->name));
        }
    }
    return find_term(name, length);
}

/* The entry of a list that a key belongs to, such as "sensor " or "flow 0 ". Returns its length. */
static size_t write_entry(const char *name, char *buffer)
{
    static const term lists[] = {
        {"nodes.", "node ", ""}, {"flows.", "flow ", ""}, {"radio.modes.", "mode ", ""}};
    for (const term *list = lists; list < lists + SSK_COUNT(lists); list++) {
        if (strncmp(name, list->name, strlen(list->name)) == 0) {
            const char *entry = name + strlen(list->name);
            const size_t length = strcspn(entry, ".");
            if (entry[length] == '.' && *entry != '*') {
                return (size_t)snprintf(buffer, WORDS_SIZE, "%s%.*s ",
                                        isdigit((unsigned char)*entry) ? list->words : "",
                                        (int)text_clip(entry, SSK_MIN(length, 40)), entry);
            }
        }
    }
    return 0;
}

const char *column_words(const char *name, char *buffer)
{
    const char *ending = "";
    const term known = find_with_ending(name, &ending);
    const char *last = strrchr(name, '.') ? strrchr(name, '.') + 1 : name;
    const char *words = known.name ? known.words : last;
    const size_t start = write_entry(name, buffer);
    snprintf(buffer + start, WORDS_SIZE - start, "%.*s%s", (int)text_clip(words, 40), words,
             ending);
    for (char *at = strchr(buffer + start, '_'); at; at = strchr(at, '_')) {
        *at = ' ';
    }
    return buffer;
}

const char *column_short_words(const char *name, char *buffer)
{
    for (const ssk_metric *metric = ssk_metrics; metric < ssk_metrics + SSK_FIGURE_COUNT;
         metric++) {
        if (metric->short_label && strcmp(name, metric->name) == 0) {
            return metric->short_label;
        }
    }
    return column_words(name, buffer);
}

const char *column_title(const char *name, const char *unit, char *buffer)
{
    column_words(name, buffer);
    buffer[0] = (char)toupper((unsigned char)buffer[0]);
    if (*unit) {
        const size_t length = strlen(buffer);
        snprintf(buffer + length, WORDS_SIZE - length, " (%s%.*s)", *unit == '/' ? "1" : "",
                 (int)text_clip(unit, 8), unit);
    }
    return buffer;
}

const char *column_unit(const char *name)
{
    const char *ending = "";
    return find_with_ending(name, &ending).unit;
}
