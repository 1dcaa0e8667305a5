/* What all campaigns' findings share: the columns of figures, figures in words, and charts. */
#include "studies/findings.h"

#include "table/column_words.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

const char *figure_words(ssk_figure figure)
{
    static _Thread_local char words[SSK_FIGURE_COUNT][WORDS_SIZE];
    return column_words(ssk_figure_names[figure], words[figure]);
}

void add_labels(const campaign_record *record, const campaign_variant *variant, result_table *rows)
{
    for (size_t i = 0; i < record->axis_count; i++) {
        table_value(rows, record->axes[i], ROLE_KEY, variant->labels[i]);
        table_set_unit(rows, record->units[i]);
    }
}

void add_estimate(result_table *rows, const char *name, column_role role, estimate known)
{
    table_estimate(rows, name, role, known.value, known.below, known.above);
}

void add_figures(const figure_pool *pools, const estimate *delay_p95, size_t replications,
                 unsigned shown, result_table *rows)
{
    table_number(rows, "replications", shown & FIGURE(SSK_FIGURE_COUNT) ? ROLE_RESULT : ROLE_DETAIL,
                 (double)replications);
    for (size_t i = 0; i < SSK_FIGURE_COUNT; i++) {
        const column_role role = shown & FIGURE(i) ? ROLE_RESULT : ROLE_DETAIL;
        if (ssk_figure_is_total((ssk_figure)i)) {
            /* A total is undefined if the stored runs lack it. */
            table_number(rows, ssk_figure_names[i], role,
                         pools[i].sum.whole > 0 ? pools[i].sum.part : NAN);
        } else if (i == SSK_DELAY_P95_S && delay_p95) {
            add_estimate(rows, ssk_figure_names[i], role, *delay_p95);
        } else {
            add_estimate(rows, ssk_figure_names[i], role,
                         pool_estimate(&pools[i], (ssk_figure)i, &pools[SSK_DELIVERY_RATIO]));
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
    add_figures(pools, variant->has_pooled_delays ? &variant->delay_p95 : NULL,
                variant->replications, shown, rows);
    table_number(rows, "bandwidth_hz", widths_differ ? ROLE_RESULT : ROLE_DETAIL,
                 variant->bandwidth_hz);
    table_number(rows, "warmup_s", ROLE_DETAIL, variant->warmup_s);
    table_number(rows, "steady", ROLE_DETAIL,
                 isnan(variant->warmup_s) ? NAN : (double)variant->steady);
}

static const char *join_labels(const campaign_record *record, const campaign_variant *variant,
                               size_t first, size_t end, bool with_words, char *buffer)
{
    buffer[0] = '\0';
    for (size_t i = first; i < end; i++) {
        char words[WORDS_SIZE];
        const bool named = with_words && strcmp(record->axes[i], "case") != 0;
        const bool spaced = *record->units[i] && *record->units[i] != '/';
        const bool numeric = strchr("-0123456789", *variant->labels[i]) != NULL;
        snprintf(buffer + strlen(buffer), PHRASE_SIZE - strlen(buffer), "%s%s%s%s%s%s",
                 i > first ? ", " : "", named ? column_words(record->axes[i], words) : "",
                 named ? " " : "", variant->labels[i], spaced && numeric ? " " : "",
                 numeric ? record->units[i] : "");
    }
    /* A phrase that was too long may end within a character. */
    buffer[text_clip(buffer, PHRASE_SIZE - 5)] = '\0';
    return buffer;
}

const char *labels_phrase(const campaign_record *record, const campaign_variant *variant,
                          size_t first, size_t end, char *buffer)
{
    return join_labels(record, variant, first, end, true, buffer);
}

const char *values_phrase(const campaign_record *record, const campaign_variant *variant,
                          char *buffer)
{
    return join_labels(record, variant, 0, record->axis_count, false, buffer);
}

const char *figure_phrase(ssk_figure figure, estimate known, char *buffer)
{
    const shown_unit unit = unit_for(column_unit(ssk_figure_names[figure]), known.value);
    rounded_interval(known.value, known.below, known.above, &unit, buffer);
    return isfinite(known.value) ? buffer : "undefined";
}

const char *share_phrase(estimate part, double whole, bool with_sign, char *buffer)
{
    const shown_unit percent = unit_for("%", 1);
    const estimate share = estimate_times(part, 1 / whole);
    buffer[0] = '+';
    rounded_interval(share.value, share.below, share.above, &percent,
                     buffer + (with_sign && share.value > 0));
    return isfinite(share.value) ? buffer : "undefined";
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
        .x = findings->x_column, .y = ssk_figure_names[figure], .mark = "recommended"};
    SSK_TRY(chart_from_table(chart, &findings->summary, names, error));
    chart->title = record->title;
    return SSK_OK;
}
