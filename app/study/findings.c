/* What all campaigns' findings share: the columns of figures, figures in words, and charts. */
#include "study/findings.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

static const struct {
    const char *words;
    const char *axis;
    const char *unit; /* Takes SI prefixes, unless it is a percentage. */
} descriptions[SSK_FIGURE_COUNT] = {
    [SSK_DELIVERY_RATIO] = {"delivery ratio", "Delivery ratio", "%"},
    [SSK_GOODPUT_BPS] = {"goodput", "Goodput (b/s)", "b/s"},
    [SSK_DELAY_MEAN_S] = {"mean delay", "Mean delay (s)", "s"},
    [SSK_FRAME_ERROR_RATE] = {"frame error rate", "Frame error rate", "%"},
    [SSK_ENERGY_PER_BIT_J] = {"energy per bit", "Energy per bit (J)", "J"},
    [SSK_CONSUMED_ENERGY_PER_BIT_J] = {"consumed energy per bit", "Consumed energy per bit (J)",
                                       "J"},
};

const char *figure_words(ssk_figure figure)
{
    return descriptions[figure].words ? descriptions[figure].words : ssk_figure_names[figure];
}

void add_labels(const campaign_record *record, const campaign_variant *variant, result_table *rows)
{
    for (size_t i = 0; i < record->axis_count; i++) {
        table_value(rows, record->axes[i], ROLE_KEY, variant->labels[i]);
    }
}

void add_figures(const figure_pool *pools, size_t replications, unsigned shown, result_table *rows)
{
    table_number(rows, "replications", shown & FIGURE(SSK_FIGURE_COUNT) ? ROLE_RESULT : ROLE_DETAIL,
                 (double)replications);
    for (size_t i = 0; i < SSK_FIGURE_COUNT; i++) {
        const column_role role = shown & FIGURE(i) ? ROLE_RESULT : ROLE_DETAIL;
        if (ssk_figure_is_total((ssk_figure)i)) {
            /* A total is undefined if the stored runs lack it. */
            table_number(rows, ssk_figure_names[i], role,
                         pools[i].sum.whole > 0 ? pools[i].sum.part : NAN);
        } else {
            const estimate known = pool_estimate(&pools[i]);
            table_estimate(rows, ssk_figure_names[i], role, known.value, known.half_width);
        }
    }
}

void add_variant(const campaign_record *record, const campaign_variant *variant, unsigned shown,
                 result_table *rows)
{
    figure_pool pools[SSK_FIGURE_COUNT];
    bool widths_differ = false;
    for (size_t i = 0; i < SSK_FIGURE_COUNT; i++) {
        pools[i] = variant_pool(variant, (ssk_figure)i);
    }
    for (size_t i = 1; !rows->closed && i < record->count; i++) {
        widths_differ |= record->variants[i].bandwidth_hz != record->variants->bandwidth_hz;
    }
    add_labels(record, variant, rows);
    add_figures(pools, variant->replications, shown, rows);
    table_number(rows, "bandwidth_hz", widths_differ ? ROLE_RESULT : ROLE_DETAIL,
                 variant->bandwidth_hz);
}

const char *labels_phrase(const campaign_record *record, const campaign_variant *variant,
                          size_t first, size_t end, char *buffer)
{
    buffer[0] = '\0';
    for (size_t i = first; i < end; i++) {
        const bool named = strcmp(record->axes[i], "case") != 0;
        const bool spaced = *record->units[i] && *record->units[i] != '/';
        const bool numeric = strchr("-0123456789", *variant->labels[i]) != NULL;
        snprintf(buffer + strlen(buffer), PHRASE_SIZE - strlen(buffer), "%s%s%s%s%s%s",
                 i > first ? ", " : "", named ? record->axes[i] : "", named ? " " : "",
                 variant->labels[i], spaced && numeric ? " " : "", numeric ? record->units[i] : "");
    }
    return buffer;
}

/* To the half-width's second digit, or else to three. */
static const char *estimate_phrase(double value, double half_width, const char *plus,
                                   const char *prefix, const char *unit, char *buffer)
{
    const double scale = half_width > 0 ? half_width * 10 : fabs(value);
    const int decimals = scale > 0 ? (int)fmax(0, fmin(2 - floor(log10(scale)), 4)) : 0;
    char interval[48] = "";
    if (half_width > 0) {
        snprintf(interval, sizeof interval, " \u00b1 %.*f", decimals, half_width);
    }
    snprintf(buffer, PHRASE_SIZE, "%s%.*f%s %s%s", value > 0 ? plus : "", decimals, value, interval,
             prefix, unit);
    return isfinite(value) ? buffer : "undefined";
}

const char *figure_phrase(ssk_figure figure, estimate known, char *buffer)
{
    static const char *const prefixes[] = {"f", "p", "n", "\u00b5", "m", "", "k", "M", "G"};
    const char *unit = descriptions[figure].unit ? descriptions[figure].unit : "%";
    const int thousands = *unit != '%' && known.value != 0
                              ? (int)fmax(-5, fmin(floor(log10(fabs(known.value)) / 3), 3))
                              : 0;
    const double scale = *unit == '%' ? 100 : pow(1000, -thousands);
    return estimate_phrase(known.value * scale, known.half_width * scale, "",
                           prefixes[thousands + 5], unit, buffer);
}

const char *share_phrase(estimate part, double whole, bool with_sign, char *buffer)
{
    return estimate_phrase(100 * part.value / whole, 100 * part.half_width / fabs(whole),
                           with_sign ? "+" : "", "", "%", buffer);
}

double variant_seconds(const campaign_variant *variant)
{
    double seconds = 0;
    for (size_t i = 0; i < variant->replications; i++) {
        seconds += variant->runs[i].seconds;
    }
    return seconds;
}

double variant_cpu_seconds(const campaign_variant *variant)
{
    double cpu_seconds = 0;
    for (size_t i = 0; i < variant->replications; i++) {
        cpu_seconds += variant->runs[i].cpu_seconds;
    }
    return cpu_seconds;
}

ssk_status findings_chart(const campaign_findings *findings, size_t index, line_chart *chart,
                          ssk_error *error)
{
    const campaign_record *record = findings->record;
    const ssk_figure figure = findings->charted[index];
    const chart_columns names = {
        .x = findings->x_column, .y = ssk_figure_names[figure], .mark = "best"};
    SSK_TRY(chart_from_table(chart, &findings->summary, names, error));
    chart->title = record->title;
    chart->y_label = descriptions[figure].axis ? descriptions[figure].axis : names.y;
    for (size_t i = 0; i < record->axis_count; i++) {
        if (*record->units[i] && strcmp(record->axes[i], chart->x_label) == 0) {
            chart->x_log &= strncmp(record->units[i], "dB", 2) != 0;
            chart->x_label =
                ssk_arena_print(&chart->arena, "%s (%s)", record->axes[i], record->units[i]);
            break;
        }
    }
    return chart->x_label ? SSK_OK : SSK_FAIL_MEMORY(error);
}
