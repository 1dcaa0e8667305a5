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
};

const char *figure_words(ssk_figure figure)
{
    return descriptions[figure].words ? descriptions[figure].words : ssk_figure_names[figure];
}

void add_labels(const record *book, const variant *one, table *rows)
{
    for (size_t i = 0; i < book->axis_count; i++) {
        table_value(rows, book->axes[i], ROLE_KEY, one->labels[i]);
    }
}

void add_figures(const pool *pools, size_t replications, unsigned shown, table *rows)
{
    table_number(rows, "replications", shown & FIGURE(SSK_FIGURE_COUNT) ? ROLE_RESULT : ROLE_DETAIL,
                 (double)replications);
    for (size_t i = 0; i < SSK_FIGURE_COUNT; i++) {
        const column_role role = shown & FIGURE(i) ? ROLE_RESULT : ROLE_DETAIL;
        if (i <= SSK_FRAMES) {
            table_number(rows, ssk_figure_names[i], role, pools[i].sum.part);
        } else {
            const estimate known = pool_estimate(&pools[i]);
            table_estimate(rows, ssk_figure_names[i], role, known.value, known.half_width);
        }
    }
}

void add_variant(const record *book, const variant *one, unsigned shown, table *rows)
{
    pool pools[SSK_FIGURE_COUNT];
    bool widths_differ = false;
    for (size_t i = 0; i < SSK_FIGURE_COUNT; i++) {
        pools[i] = variant_pool(one, (ssk_figure)i);
    }
    for (size_t i = 1; !rows->closed && i < book->count; i++) {
        widths_differ |= book->variants[i].bandwidth_hz != book->variants->bandwidth_hz;
    }
    add_labels(book, one, rows);
    add_figures(pools, one->replications, shown, rows);
    table_number(rows, "bandwidth_hz", widths_differ ? ROLE_RESULT : ROLE_DETAIL,
                 one->bandwidth_hz);
}

const char *labels_phrase(const record *book, const variant *one, size_t first, size_t end,
                          char *room)
{
    room[0] = '\0';
    for (size_t i = first; i < end; i++) {
        const bool named = strcmp(book->axes[i], "case") != 0;
        const bool spaced = *book->units[i] && *book->units[i] != '/';
        const bool numeric = strchr("-0123456789", *one->labels[i]) != NULL;
        snprintf(room + strlen(room), PHRASE_SIZE - strlen(room), "%s%s%s%s%s%s",
                 i > first ? ", " : "", named ? book->axes[i] : "", named ? " " : "",
                 one->labels[i], spaced && numeric ? " " : "", numeric ? book->units[i] : "");
    }
    return room;
}

/* To the half-width's second digit, or else to three. */
static const char *estimate_phrase(double value, double half_width, const char *format,
                                   const char *prefix, const char *unit, char *room)
{
    const double scale = half_width > 0 ? half_width * 10 : fabs(value);
    const int decimals = scale > 0 ? (int)fmax(0, fmin(2 - floor(log10(scale)), 4)) : 0;
    char interval[48] = "";
    if (half_width > 0) {
        snprintf(interval, sizeof interval, " \u00b1 %.*f", decimals, half_width);
    }
    snprintf(room, PHRASE_SIZE, "%s%.*f%s %s%s", value > 0 ? format : "", decimals, value, interval,
             prefix, unit);
    return isfinite(value) ? room : "undefined";
}

const char *figure_phrase(ssk_figure figure, estimate known, char *room)
{
    static const char *const prefixes[] = {"f", "p", "n", "\u00b5", "m", "", "k", "M", "G"};
    const char *unit = descriptions[figure].unit ? descriptions[figure].unit : "%";
    const int thousands = *unit != '%' && known.value != 0
                              ? (int)fmax(-5, fmin(floor(log10(fabs(known.value)) / 3), 3))
                              : 0;
    const double scale = *unit == '%' ? 100 : pow(1000, -thousands);
    return estimate_phrase(known.value * scale, known.half_width * scale, "",
                           prefixes[thousands + 5], unit, room);
}

const char *share_phrase(estimate part, double whole, bool signed_, char *room)
{
    return estimate_phrase(100 * part.value / whole, 100 * part.half_width / fabs(whole),
                           signed_ ? "+" : "", "", "%", room);
}

double variant_seconds(const variant *one)
{
    double seconds = 0;
    for (size_t i = 0; i < one->replications; i++) {
        seconds += one->runs[i].seconds;
    }
    return seconds;
}

ssk_status findings_chart(const findings *own, size_t index, chart *picture, ssk_error *error)
{
    const record *book = own->record;
    const ssk_figure figure = own->charted[index];
    const chart_columns names = {.x = own->x_column, .y = ssk_figure_names[figure], .mark = "best"};
    SSK_TRY(chart_from_table(picture, &own->summary, names, error));
    picture->title = book->title;
    picture->y_label = descriptions[figure].axis ? descriptions[figure].axis : names.y;
    for (size_t i = 0; i < book->axis_count; i++) {
        if (*book->units[i] && strcmp(book->axes[i], picture->x_label) == 0) {
            picture->x_log &= strncmp(book->units[i], "dB", 2) != 0;
            picture->x_label =
                ssk_arena_print(&picture->arena, "%s (%s)", book->axes[i], book->units[i]);
            break;
        }
    }
    return picture->x_label ? SSK_OK : SSK_FAIL_MEMORY(error);
}
