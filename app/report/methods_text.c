/* A paragraph of methods for a paper, and what to cite. */
#include "output/chart.h"
#include "report/report.h"
#include <ssk/campaign/column_words.h>

#include <ssk/core/array.h>
#include <ssk/core/quantity.h>

#include <math.h>
#include <string.h>

#define MAX_LISTED_VALUES 8
#define MAX_VALUE_BYTES 60

static const char *separator(size_t index, size_t count)
{
    if (index == 0) {
        return "";
    }
    return index + 1 == count ? " and " : ", ";
}

void axes_write(const campaign_record *record, FILE *stream)
{
    for (size_t axis = 0; axis < record->axis_count; axis++) {
        char words[WORDS_SIZE];
        html_element(stream, separator(axis, record->axis_count),
                     column_words(record->axes[axis], words), "");
    }
}

static bool is_among(const char *text, const char *const *texts, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(texts[i], text) == 0) {
            return true;
        }
    }
    return false;
}

/* The labels of an axis's least and greatest value. Returns false if some value is no number. */
static bool find_range(const campaign_record *record, size_t axis, const char **least,
                       const char **greatest)
{
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i < record->count; i++) {
        if (record->variants[i].role != VARIANT_ROW) {
            continue;
        }
        const char *label = record->variants[i].labels[axis];
        double value = NAN;
        const char *end = ssk_number_scan(label, '.', &value);
        if (!end || *end != '\0' || !isfinite(value)) {
            return false;
        }
        *least = value < low ? label : *least;
        *greatest = value > high ? label : *greatest;
        low = fmin(low, value);
        high = fmax(high, value);
    }
    return true;
}

/* " (10, 20 and 30 dB)". Of many values it gives the range, or without one the first few. */
static void write_values(const campaign_record *record, size_t axis, FILE *stream)
{
    const char *values[MAX_LISTED_VALUES + 1];
    size_t count = 0;
    for (size_t i = 0; i < record->count && count <= MAX_LISTED_VALUES; i++) {
        const char *label = record->variants[i].labels[axis];
        if (record->variants[i].role == VARIANT_ROW && !is_among(label, values, count)) {
            values[count++] = label;
        }
    }
    const char *least = "";
    const char *greatest = "";
    const char *end = ")";
    if (count > MAX_LISTED_VALUES && find_range(record, axis, &least, &greatest)) {
        fputs(" (from ", stream);
        html_clipped(stream, least, MAX_VALUE_BYTES);
        fputs(" to ", stream);
        html_clipped(stream, greatest, MAX_VALUE_BYTES);
    } else {
        end = count > MAX_LISTED_VALUES ? ", among others)" : ")";
        fputs(" (", stream);
        for (size_t i = 0; i < SSK_MIN(count, MAX_LISTED_VALUES); i++) {
            fputs(separator(i, count), stream);
            html_label(stream, values[i], MAX_VALUE_BYTES);
        }
    }
    const char *unit = record->units[axis];
    html_element(stream, *unit && *unit != '/' ? " " : "", unit, end);
}

/* A warm-up that the scenario gives is among the settings. This is the one that `auto` chose. */
static void write_warmup(const campaign_record *record, FILE *stream)
{
    double shortest_s = INFINITY;
    double longest_s = 0;
    size_t rows = 0;
    size_t automatic = 0;
    size_t unsettled = 0;
    for (const campaign_variant *variant = record->variants;
         variant < record->variants + record->count; variant++) {
        rows += variant_has_row(variant);
        unsettled += variant_has_row(variant) && !variant->steady;
        if (variant_has_row(variant) && variant->has_auto_warmup) {
            automatic++;
            shortest_s = fmin(shortest_s, variant->warmup_s);
            longest_s = fmax(longest_s, variant->warmup_s);
        }
    }
    if (longest_s > 0) {
        fputs("Before a run was measured, its queues had a warm-up of ", stream);
        fputs(shortest_s < longest_s || automatic < rows ? "up to " : "", stream);
        fputs(estimate_phrase("s", (estimate){longest_s, NAN, NAN}).text, stream);
        fputs(", chosen from the measured lengths of their busy periods. ", stream);
    } else if (automatic == rows && unsettled == 0) {
        fputs("The queues' busy periods were short enough to need no warm-up. ", stream);
    }
    if (unsettled > 0) {
        fprintf(stream,
                "For %zu of %zu result%s the queues did not settle, so the figures are not those "
                "of a steady state. ",
                unsettled, rows, rows == 1 ? "" : "s");
    }
}

static void write_runs(const campaign_record *record, FILE *stream)
{
    size_t fewest = SIZE_MAX;
    size_t most = 0;
    for (size_t i = 0; i < record->count; i++) {
        fewest = SSK_MIN(fewest, record->variants[i].replications);
        most = SSK_MAX(most, record->variants[i].replications);
    }
    if (most == 1) {
        fputs("Each result comes from one run, and so has no confidence interval.", stream);
        return;
    }
    fputs("Each result pools ", stream);
    if (fewest < most) {
        fprintf(stream, "%zu to ", fewest);
    }
    fprintf(stream,
            "%zu independent runs, and its 95 %% confidence interval is the jackknife's over those "
            "runs",
            most);
    /* Releases 0.1 and 0.2 stored no clumps, and gave Student's symmetric interval. */
    fputs(isnan(record->variants->runs->figures.frame_clump)
              ? "."
              : ", with Hall's correction for skew. For a share of packets or frames it is a beta "
                "interval that allows for one clump of losses that no run met. Percentiles are "
                "those of all runs' delays together.",
          stream);
    if (record->type != SSK_CAMPAIGN_RUN) {
        fputs(" The alternatives meet the same channels and traffic, and are compared run by run.",
              stream);
    }
}

void methods_write(const campaign_record *record, FILE *stream)
{
    const char *engine = strcmp(record->engine, "ns3") == 0 ? "ns-3" : "SimGrid";
    const bool is_builtin = strcmp(record->engine, "builtin") == 0;
    html_element(stream, "<h2>Methods</h2>\n<p id=\"methods\">We used ssksim ", record->version,
                 " [1], ");
    fprintf(stream, "which extends the link model of [2] to networks, on %s%s. ",
            is_builtin ? "its built-in engine" : engine, is_builtin ? "" : " [3]");
    html_text(stream, record->settings);
    write_warmup(record, stream);
    for (size_t axis = 0; axis < record->axis_count; axis++) {
        char words[WORDS_SIZE];
        fputs(axis == 0 ? "We varied the " : separator(axis, record->axis_count), stream);
        html_element(stream, axis == 0 ? "" : "the ", column_words(record->axes[axis], words), "");
        write_values(record, axis, stream);
        fputs(axis + 1 == record->axis_count ? ". " : "", stream);
    }
    write_runs(record, stream);
    html_element(stream, "</p>\n<ol class=\"note\"><li>The ssksim developers, ssksim, version ",
                 record->version, ", software under the MIT licence.</li>\n");
    fputs("<li>M. Di Renzo, D. De Leonardis, F. Graziosi and H. Haas, \u201cSpace Shift Keying "
          "(SSK-) MIMO with "
          "Practical Channel Estimates\u201d, IEEE Trans. Commun., vol. 60, no. 4, 2012.</li>\n",
          stream);
    if (!is_builtin) {
        fprintf(stream,
                "<li>%s, in the version that you ran, as its authors ask to be cited.</li>\n",
                engine);
    }
    fputs("</ol>\n<p class=\"note\">The paragraph states the main settings that all rows, nodes, "
          "modes and flows share. scenario.yaml has them all.</p>\n",
          stream);
}
