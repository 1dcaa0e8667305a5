/* Stacked bars: what became of packets and frames, and where airtime and energy went. */
#include "report/report.h"
#include "report/svg.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

#define BAR_HEIGHT 16
#define LEAST_TOTAL_WIDTH 124
#define MAX_LABEL_BYTES 26

/* The first breakdown, and its last part. */
#define PACKETS 0
#define ON_THE_WAY (SSK_IN_FLIGHT - SSK_DELIVERED)

typedef struct breakdown {
    const char *title;
    const char *total; /* What the number beside a bar is. */
    const char *parts[MOST_PARTS];
    /* Sets the parts, in any unit, and returns the total. */
    phrase (*split)(const row_view *view, double *parts);
} breakdown;

static double value_of(const row_view *view, size_t figure)
{
    return variant_value(view->variant, (ssk_figure)figure);
}

static phrase split_packets(const row_view *view, double *parts)
{
    for (size_t i = 0; i < MOST_PARTS; i++) {
        parts[i] = value_of(view, SSK_DELIVERED + i);
    }
    return figure_phrase(view->variant, SSK_DELIVERY_RATIO);
}

static phrase split_frames(const row_view *view, double *parts)
{
    double lost = 0;
    for (size_t i = 1; i < MOST_PARTS; i++) {
        parts[i] = value_of(view, SSK_LOST_NOISE + i - 1);
        lost += parts[i];
    }
    const double sent = variant_sum(view->variant, SSK_FRAME_ERROR_RATE).whole;
    parts[0] = sent / (double)view->variant->replications - lost;
    return figure_phrase(view->variant, SSK_FRAME_ERROR_RATE);
}

static phrase split_airtime(const row_view *view, double *parts)
{
    const ssk_run_profile *profile = &view->profile;
    double sum = 0;
    for (size_t i = 0; i < SSK_AIRTIME_USES; i++) {
        parts[i] = profile->airtime_s[i];
        sum += parts[i];
    }
    const double counted_s = ((double)profile->duration_ns - (double)profile->warmup_ns) / 1e9;
    return phrase_of("%.3g", sum / counted_s / (double)view->profiled_runs);
}

static phrase split_energy(const row_view *view, double *parts)
{
    parts[3] = 1;
    for (size_t i = 0; i < 3; i++) {
        parts[i] = value_of(view, SSK_AMPLIFIER_ENERGY_SHARE + i);
        parts[3] -= parts[i];
    }
    return figure_phrase(view->variant, SSK_CONSUMED_ENERGY_PER_BIT_J);
}

static const breakdown breakdowns[BREAKDOWNS] = {
    [PACKETS] = {"What became of the packets",
                 "Delivery ratio",
                 {"Delivered", "Queue full", "Lost on a link", "No route", "Still on the way"},
                 split_packets},
    {"Why data frames were lost",
     "Lost",
     {"Received", "Noise", "Interference", "Receiver busy", "Too weak"},
     split_frames},
    {"Where the airtime went",
     "Mean frames on the air",
     {"Data", "Data that was lost", "Pilots", "Acknowledgements"},
     split_airtime},
    {"Where the energy went",
     "For each bit",
     {"Amplifier", "Transmit chains", "Listening", "Base and sleep"},
     split_energy},
};

breakdown_bar breakdown_bar_of(const row_view *view, size_t kind)
{
    breakdown_bar bar = {0};
    bar.total = breakdowns[kind].split(view, bar.shares);
    double sum = 0;
    for (size_t i = 0; i < MOST_PARTS; i++) {
        sum += bar.shares[i];
    }
    if (!(sum > 0 && isfinite(sum))) {
        return (breakdown_bar){0};
    }
    for (size_t i = 0; i < MOST_PARTS; i++) {
        bar.shares[i] = fmin(fmax(bar.shares[i] / sum, 0), 1);
    }
    return bar;
}

/* A single bar has its shares in the legend. Returns the picture's height. */
static double draw_legend(FILE *stream, const breakdown *kind, const breakdown_bar *bars,
                          size_t count)
{
    svg_legend legend = {stream, SVG_WIDTH, 0, 38 + (double)count * (BAR_HEIGHT + 4)};
    for (size_t i = 0; i < MOST_PARTS && kind->parts[i]; i++) {
        char share[ROUNDED_SIZE];
        bool occurs = false;
        for (size_t bar = 0; bar < count; bar++) {
            occurs |= bars[bar].shares[i] > 0;
        }
        const phrase label = phrase_of("%s %s", kind->parts[i],
                                       count == 1 ? rounded_share(bars->shares[i], share) : "");
        if (occurs) {
            svg_legend_add(&legend, chart_colours[i], NULL, label.text);
        }
    }
    return legend.y + 6;
}

static void draw_bar(FILE *stream, const breakdown *kind, const breakdown_bar *bar, double left,
                     double width, double y)
{
    for (size_t i = 0; i < MOST_PARTS; i++) {
        char share[ROUNDED_SIZE];
        if (bar->shares[i] > 0) {
            fprintf(stream, "<path d=\"M%.1f %.0fh%.1fv%dH%.1fz\" fill=\"%s\"><title>", left, y,
                    width * bar->shares[i], BAR_HEIGHT, left, chart_colours[i]);
            html_element(stream, "", bar->label.text, *bar->label.text ? "\n" : "");
            fprintf(stream, "%s: %s</title></path>", kind->parts[i],
                    rounded_share(bar->shares[i], share));
        }
        left += width * bar->shares[i];
    }
    svg_text(stream, SVG_WIDTH, y + 12, "end", bar->total.text);
    fputc('\n', stream);
}

static void write_data(FILE *stream, const breakdown *kind, const breakdown_bar *bars, size_t count)
{
    svg_begin_data(stream, "Row");
    for (size_t i = 0; i < MOST_PARTS && kind->parts[i]; i++) {
        fprintf(stream, ",%s", kind->parts[i]);
    }
    for (const breakdown_bar *bar = bars; bar < bars + count; bar++) {
        fputc('\n', stream);
        html_csv_text(stream, bar->label.text);
        for (size_t i = 0; *bar->total.text && i < MOST_PARTS && kind->parts[i]; i++) {
            fprintf(stream, ",%.4g", bar->shares[i]);
        }
    }
    fputc('\n', stream);
}

void breakdown_draw(FILE *stream, size_t kind, const breakdown_bar *bars, size_t count)
{
    const breakdown *about = &breakdowns[kind];
    bool any = false;
    bool any_on_the_way = false;
    double right = LEAST_TOTAL_WIDTH;
    const char *names[MOST_LABELS] = {0};
    for (size_t i = 0; i < count; i++) {
        any |= *bars[i].total.text != '\0';
        any_on_the_way |= kind == PACKETS && bars[i].shares[ON_THE_WAY] > 0;
        right = fmax(right, SVG_LETTER * (double)strlen(bars[i].total.text));
        names[i] = bars[i].label.text;
    }
    if (!any) {
        return;
    }
    label_set labels;
    labels_shorten(&labels, names, count, MAX_LABEL_BYTES);
    const double left = labels.widest > 0 ? 12 + SVG_LETTER * (double)labels.widest : 0;
    svg_begin(stream, about->title, SVG_WIDTH, draw_legend(NULL, about, bars, count));
    fprintf(stream, "<text y=\"13\" font-weight=\"600\">%s</text>", about->title);
    svg_text(stream, SVG_WIDTH, 13, "end", about->total);
    for (size_t i = 0; i < count; i++) {
        const double y = 22 + (double)i * (BAR_HEIGHT + 4);
        if (left > 0) {
            svg_text(stream, left - 6, y + 12, "end", labels.texts[i]);
        }
        draw_bar(stream, about, &bars[i], left, SVG_WIDTH - left - right, y);
    }
    draw_legend(stream, about, bars, count);
    write_data(stream, about, bars, count);
    svg_end(stream, any_on_the_way
                        ? "The delivery ratio leaves out the packets that are still on the way."
                        : "");
}
