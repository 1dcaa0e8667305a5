/* Goodput over time, and the distribution of delay. */
#include "report/report.h"
#include "report/svg.h"

#include <ssk/core/units.h>

#include <math.h>

static bool is_count(double value)
{
    return value == 0 || (value >= 1 && value < 1e30);
}

static bool is_time(int64_t time_ns)
{
    return time_ns >= 0 && time_ns <= SSK_NEVER_NS;
}

bool profile_is_sound(const ssk_run_profile *profile, size_t nodes)
{
    bool sound = profile->frame_count <= SSK_PROFILE_FRAMES && profile->listener < nodes &&
                 is_time(profile->duration_ns) && is_time(profile->warmup_ns) &&
                 profile->warmup_ns < profile->duration_ns;
    for (size_t i = 0; i < SSK_PROFILE_PERIODS; i++) {
        sound &= is_count(profile->bits[i]);
    }
    for (size_t i = 0; i < SSK_PROFILE_DELAY_BINS; i++) {
        sound &= is_count(profile->delays[i]);
    }
    for (size_t i = 0; sound && i < profile->frame_count; i++) {
        const ssk_profile_frame *frame = &profile->frames[i];
        sound = frame->from < nodes && (frame->to < nodes || frame->to == SSK_LINK_BROADCAST) &&
                is_time(frame->sent_ns) && is_time(frame->airtime_ns);
    }
    return sound;
}

/* It shades x up to `warmup_x`, if that is above 0. */
static void draw_curve(FILE *stream, chart_series curve, const char *x_label, const char *y_label,
                       bool x_log, double warmup_x, const char *caption)
{
    curve.label = "";
    const line_chart chart = {.x_label = x_label,
                              .y_label = y_label,
                              .x_log = x_log,
                              .joined = true,
                              .series = {curve},
                              .count = 1};
    svg_line_chart(stream, &chart, warmup_x, caption);
}

static phrase runs_phrase(const row_view *view)
{
    const char *first = view->profiled_runs < view->variant->replications ? "the first " : "";
    return view->profiled_runs == 1 ? phrase_of("one run")
                                    : phrase_of("%s%zu runs", first, view->profiled_runs);
}

void goodput_chart_draw(FILE *stream, const row_view *view)
{
    const ssk_run_profile *profile = &view->profile;
    const double period_s = ssk_ns_to_seconds(profile->duration_ns) / SSK_PROFILE_PERIODS;
    const double per_bit = 1 / (period_s * (double)view->profiled_runs);
    double most = 0;
    for (size_t i = 0; i < SSK_PROFILE_PERIODS; i++) {
        most = fmax(most, profile->bits[i] * per_bit);
    }
    if (!isnormal(most)) {
        return;
    }
    const shown_unit time = unit_for("s", period_s * SSK_PROFILE_PERIODS);
    const shown_unit rate = unit_for("b/s", most);
    chart_point points[SSK_PROFILE_PERIODS];
    for (size_t i = 0; i < SSK_PROFILE_PERIODS; i++) {
        points[i] = (chart_point){((double)i + 0.5) * period_s * time.factor,
                                  profile->bits[i] * per_bit * rate.factor, NAN, NAN, false};
    }
    draw_curve(stream, (chart_series){.points = points, .count = SSK_PROFILE_PERIODS},
               phrase_of("Time (%s)", time.text).text, phrase_of("Goodput (%s)", rate.text).text,
               false, ssk_ns_to_seconds(profile->warmup_ns) * time.factor,
               phrase_of("Goodput over time, from %s.", runs_phrase(view).text).text);
}

static double bin_start_s(size_t bin)
{
    return 1e-6 * exp2((double)bin / SSK_PROFILE_BINS_PER_OCTAVE);
}

static void describe_one_bin(FILE *stream, size_t bin, const shown_unit *time)
{
    const double from = bin_start_s(bin) * time->factor;
    const double to = bin_start_s(bin + 1) * time->factor;
    fputs("<p class=\"note\">", stream);
    if (bin == 0) {
        fprintf(stream, "All delays are under %.4g", to);
    } else if (bin + 1 == SSK_PROFILE_DELAY_BINS) {
        fprintf(stream, "All delays are over %.4g", from);
    } else {
        fprintf(stream, "The delays hardly vary: all lie from %.4g to %.4g", from, to);
    }
    fprintf(stream, " %s.</p>\n", time->text);
}

/* The distribution is exact at the edges of the bins. The first bin has no lower edge, and the last
 * no upper one. */
void delay_chart_draw(FILE *stream, const row_view *view)
{
    const float *counts = view->profile.delays;
    size_t first = SSK_PROFILE_DELAY_BINS;
    size_t end = 0;
    double total = 0;
    for (size_t bin = 0; bin < SSK_PROFILE_DELAY_BINS; bin++) {
        if (counts[bin] > 0) {
            first = end == 0 ? bin : first;
            end = bin + 1;
            total += counts[bin];
        }
    }
    if (!isnormal(total)) {
        return;
    }
    const shown_unit time = unit_for("s", bin_start_s((first + end) / 2));
    /* A curve through one bin would show a spread that may not be there. */
    if (end == first + 1) {
        describe_one_bin(stream, first, &time);
        return;
    }
    chart_point points[SSK_PROFILE_DELAY_BINS + 1];
    size_t count = 0;
    double sum = 0;
    for (size_t edge = first; edge <= end; edge++) {
        const bool bends = edge == first || edge == end || counts[edge] > 0 || counts[edge - 1] > 0;
        if (bends && edge > 0 && edge < SSK_PROFILE_DELAY_BINS) {
            points[count++] =
                (chart_point){bin_start_s(edge) * time.factor, 100 * sum / total, NAN, NAN, false};
        }
        sum += edge < end && counts[edge] > 0 ? counts[edge] : 0;
    }
    const phrase caption =
        phrase_of("The delays of the %.0f packets delivered in %s, in steps of 9 %%.%s", total,
                  runs_phrase(view).text,
                  end == SSK_PROFILE_DELAY_BINS ? " The longest lie beyond the curve." : "");
    draw_curve(stream, (chart_series){.points = points, .count = count},
               phrase_of("Delay (%s)", time.text).text, "Packets within this delay (%)",
               end - first > (size_t)3 * SSK_PROFILE_BINS_PER_OCTAVE, 0, caption.text);
}
