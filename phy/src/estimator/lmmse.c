/* The linear minimum mean squared error (LMMSE) estimator: the Wiener filter over a frame's pilots.
 *
 * It knows the SNR, the Doppler spectrum and the second moments of the paths. It knows of neither
 * interference nor a frequency offset. In block fading, only a block's own pilots tell of its
 * channel. In a continuous channel all pilots do, and every symbol gets an estimate of its own.
 *
 * To keep the cost linear, a frame of more than 12 Doppler cycles is cut into stretches of up to 4.
 * Each is estimated from a window that also holds the stretches on both sides. A line of sight does
 * not decorrelate, so its gain is taken from the whole frame. */
#include "estimator/estimator.h"
#include "estimator/wiener.h"

#include <ssk/core/units.h>

#include <stdlib.h>
#include <string.h>

#define STRETCH_CYCLES 4
#define WINDOW_STRETCHES 3
#define SHARP_FILTER_CYCLES 6
#define MARGIN_STEP_DB 5
/* Windows are kept for later frames until they hold so many bytes, beside two frames' own. */
#define KEPT_BYTES ((size_t)32 << 20)
#define SAMPLED_SYMBOLS 4096
#define NO_WINDOW SIZE_MAX

/* All that the filter's windows depend on. */
typedef struct design {
    const ssk_prepared_format *prepared;
    size_t symbols; /* Of the frame; 0 in block fading. */
    double doppler;
    double receiver_doppler;
    size_t longest_stretch; /* 0 if the frame is one window. */
} design;

typedef struct ssk_lmmse {
    ssk_wiener wiener;
    ssk_wiener_windows known;
    size_t frame_bytes; /* The most that one frame has added to the known windows. */

    design design;
    ssk_wiener_span whole; /* The frame. */
    size_t stretch;        /* In symbols. */
    size_t stretches;
    const ssk_wiener_window **windows;
    size_t window_capacity;

    float *bursts; /* Of the frame's blocks so far. */
    size_t burst_capacity;
    size_t burst_count;

    size_t filtered; /* The window whose pilots the filter holds. */
    size_t solved;
    bool knows_sight;
    double complex sight_gain;
    double sight_information;

    ssk_polyline line;
    ssk_channel_segment segment;
} ssk_lmmse;

static ssk_status prepare(ssk_estimator_stage *stage, ssk_prepared_format *prepared,
                          ssk_error *error)
{
    if (!stage->state) {
        stage->state = calloc(1, sizeof(ssk_lmmse));
    }
    if (!stage->state) {
        return SSK_FAIL_MEMORY(error);
    }
    return ssk_path_groups_init(&prepared->path_groups, &prepared->channel.law, error);
}

static void free_state(void *state)
{
    ssk_lmmse *lmmse = state;
    ssk_wiener_free(&lmmse->wiener);
    ssk_wiener_windows_clear(&lmmse->known);
    ssk_polyline_free(&lmmse->line);
    free(lmmse->windows);
    free(lmmse->bursts);
}

static double pilot_noise(const ssk_transmission *frame)
{
    return 1 / (fmax(frame->signal->snr_lin, 1e-30) * frame->prepared->format.pilot_ratio);
}

/* What the filter is designed for. */
static double design_noise(const ssk_transmission *frame)
{
    const ssk_motion *motion = &frame->signal->motion;
    const bool moves = motion->continuous && motion->doppler > 0;
    return fmax(pilot_noise(frame), moves ? SSK_LEAST_NOISE_IN_MOTION : 0);
}

/* The share by which the filter widens the Doppler spectrum. The channel's windows cross-fade, and
 * so blur the spectrum's edges. A filter over many cycles is sharp enough to cut that off, and the
 * less noise there is, the more it would lose by it. It takes 2 % at 40 dB, and 5 % at 80 dB.
 * It goes in steps, so that frames of nearly the same SNR share their windows. */
static double spectral_margin(double cycles, double noise)
{
    if (cycles <= SHARP_FILTER_CYCLES) {
        return 0;
    }
    const double snr_db = MARGIN_STEP_DB * round(-ssk_lin_to_db(noise) / MARGIN_STEP_DB);
    return 8e-4 * fmax(snr_db - 15, 0);
}

static design design_for(const ssk_transmission *frame)
{
    const ssk_motion *motion = &frame->signal->motion;
    if (!motion->continuous) {
        return (design){.prepared = frame->prepared};
    }
    const double cycles = motion->doppler * (double)frame->layout.symbols;
    const double width = 1 + spectral_margin(cycles, design_noise(frame));
    const bool is_cut = cycles > WINDOW_STRETCHES * STRETCH_CYCLES;
    return (design){frame->prepared, frame->layout.symbols, width * motion->doppler,
                    width * motion->receiver_doppler,
                    is_cut ? (size_t)ceil(STRETCH_CYCLES / motion->doppler) : 0};
}

/* Window w holds the stretches w - 1, w and w + 1. */
static ssk_wiener_span span_of(const ssk_lmmse *lmmse, size_t window)
{
    ssk_wiener_span span = lmmse->whole;
    span.from = window > 0 ? (window - 1) * lmmse->stretch : 0;
    span.to = SSK_MIN((window + 2) * lmmse->stretch, span.to);
    return span;
}

/* In block fading the filter sees the least-squares estimate, which holds all that a burst tells,
 * as one pilot of each antenna. */
static void cut_into_stretches(ssk_lmmse *lmmse, const ssk_transmission *frame, design wanted)
{
    const ssk_fading_law *law = &frame->prepared->channel.law;
    const ssk_layout *layout = &frame->layout;
    ssk_wiener_span *whole = &lmmse->whole;
    *whole = (ssk_wiener_span){.law = law,
                               .groups = &frame->prepared->path_groups,
                               .pilots = 1,
                               .period = law->nt,
                               .to = law->nt,
                               .doppler = wanted.doppler,
                               .receiver_doppler = wanted.receiver_doppler};
    if (frame->signal->motion.continuous) {
        whole->pilots = frame->prepared->format.pilots;
        whole->preamble = layout->preamble;
        whole->period = layout->block_pilots + layout->block_data;
        whole->to = whole->reach = layout->symbols;
    }
    lmmse->stretch = whole->to;
    if (wanted.longest_stretch > 0) {
        /* Stretches of whole blocks make all windows alike, but for those at the frame's ends. */
        const size_t most = wanted.longest_stretch;
        lmmse->stretch = most < whole->period ? most : most - most % whole->period;
        whole->reach = WINDOW_STRETCHES * lmmse->stretch;
    }
    lmmse->stretches = ssk_divide_up(whole->to, lmmse->stretch);
}

static ssk_status set_design(ssk_lmmse *lmmse, const ssk_transmission *frame, ssk_error *error)
{
    const design wanted = design_for(frame);
    const design *present = &lmmse->design;
    if (present->prepared == wanted.prepared && present->symbols == wanted.symbols &&
        present->doppler == wanted.doppler &&
        present->receiver_doppler == wanted.receiver_doppler &&
        present->longest_stretch == wanted.longest_stretch) {
        return SSK_OK;
    }
    lmmse->design.prepared = NULL;
    if (lmmse->known.bytes > KEPT_BYTES + 2 * lmmse->frame_bytes) {
        ssk_wiener_windows_clear(&lmmse->known);
    }
    cut_into_stretches(lmmse, frame, wanted);
    /* The search for the line of sight may open one window past the last stretch. */
    const size_t windows = lmmse->stretches > 1 ? lmmse->stretches + 1 : 1;
    const size_t earlier_bytes = lmmse->known.bytes;
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the array holds pointers. */
    SSK_TRY(SSK_RESERVE(lmmse->windows, lmmse->window_capacity, windows, error));
    for (size_t window = 0; window < windows; window++) {
        const ssk_wiener_span span = span_of(lmmse, window);
        SSK_TRY(ssk_wiener_windows_find(&lmmse->known, &span, &lmmse->windows[window], error));
    }
    lmmse->frame_bytes = SSK_MAX(lmmse->frame_bytes, lmmse->known.bytes - earlier_bytes);
    SSK_TRY(ssk_wiener_reserve(&lmmse->wiener, lmmse->windows[0], error));
    lmmse->design = wanted;
    return SSK_OK;
}

static size_t burst_floats(const ssk_estimator_stage *stage)
{
    return stage->burst.format->pilots * stage->burst.stride;
}

static ssk_status begin_tracking(ssk_estimator_stage *stage, ssk_error *error)
{
    ssk_lmmse *lmmse = stage->state;
    const ssk_transmission *frame = stage->frame;
    const ssk_signal *signal = frame->signal;
    const ssk_channel_process *channel = &frame->prepared->channel;
    lmmse->wiener.noise = design_noise(frame);
    lmmse->wiener.sight_doppler = channel->law.mean ? signal->line_of_sight.doppler : 0;
    lmmse->burst_count = 0;
    lmmse->filtered = lmmse->solved = NO_WINDOW;
    lmmse->knows_sight = false;

    /* The estimate moves no faster than the channel, and so is a straight line for as long. */
    const double fastest = fmax(signal->motion.doppler, fabs(lmmse->wiener.sight_doppler));
    SSK_TRY(ssk_polyline_reserve(&lmmse->line, stage->burst.size, error));
    ssk_polyline_begin(&lmmse->line,
                       ssk_wanted_segment_symbols(channel, signal, &frame->layout, fastest),
                       frame->layout.symbols, fastest > 0);
    lmmse->segment =
        (ssk_channel_segment){.rows = 2 * channel->law.nr, .antennas = stage->burst.antennas};
    return SSK_RESERVE(lmmse->bursts, lmmse->burst_capacity,
                       frame->layout.blocks * burst_floats(stage), error);
}

static ssk_status begin(ssk_estimator_stage *stage, ssk_error *error)
{
    ssk_lmmse *lmmse = stage->state;
    SSK_TRY(set_design(lmmse, stage->frame, error));
    stage->tracks = stage->frame->signal->motion.continuous;
    if (stage->tracks) {
        return begin_tracking(stage, error);
    }
    lmmse->wiener.noise = pilot_noise(stage->frame) / (double)stage->burst.format->pilots;
    lmmse->wiener.sight_doppler = 0;
    ssk_wiener_open(&lmmse->wiener, &lmmse->whole, lmmse->windows[0]);
    lmmse->sight_information = lmmse->wiener.noise + lmmse->wiener.sight_energy;
    return SSK_OK;
}

static void filter_window(ssk_estimator_stage *stage, size_t window)
{
    ssk_lmmse *lmmse = stage->state;
    if (lmmse->filtered == window) {
        return;
    }
    const ssk_wiener_span span = span_of(lmmse, window);
    ssk_wiener_open(&lmmse->wiener, &span, lmmse->windows[window]);
    ssk_wiener_filter(&lmmse->wiener,
                      (ssk_wiener_pilots){lmmse->bursts, stage->burst.stride,
                                          1 / sqrt(stage->burst.format->pilot_ratio)});
    lmmse->filtered = window;
}

/* From windows that cover the frame once. Their scatter is taken as independent. */
static void estimate_sight(ssk_estimator_stage *stage)
{
    ssk_lmmse *lmmse = stage->state;
    double complex sum = 0;
    lmmse->sight_information = lmmse->wiener.noise;
    for (size_t window = lmmse->stretches > 1 ? 1 : 0;
         lmmse->whole.law->mean && window <= lmmse->stretches; window += WINDOW_STRETCHES) {
        filter_window(stage, window);
        sum += lmmse->wiener.sight_sum;
        lmmse->sight_information += lmmse->wiener.sight_energy;
    }
    lmmse->sight_gain = sum / lmmse->sight_information;
    lmmse->knows_sight = true;
}

/* The last segment may end beyond the last stretch. */
static size_t stretch_of(const ssk_lmmse *lmmse, size_t symbol)
{
    return lmmse->stretches > 1 ? SSK_MIN(symbol / lmmse->stretch, lmmse->stretches - 1) : 0;
}

/* Readies the filter for the stretch that holds a symbol. */
static void solve_around(ssk_estimator_stage *stage, size_t symbol)
{
    ssk_lmmse *lmmse = stage->state;
    const size_t window = stretch_of(lmmse, symbol);
    if (!stage->tracks || lmmse->solved == window) {
        return;
    }
    if (!lmmse->knows_sight) {
        estimate_sight(stage);
    }
    filter_window(stage, window);
    ssk_wiener_solve(&lmmse->wiener, lmmse->sight_gain);
    lmmse->solved = window;
}

static void estimate(ssk_estimator_stage *stage, float *h_hat)
{
    ssk_lmmse *lmmse = stage->state;
    if (stage->tracks) {
        memcpy(lmmse->bursts + lmmse->burst_count++ * burst_floats(stage), stage->burst.y,
               burst_floats(stage) * sizeof *lmmse->bursts);
        return;
    }
    ssk_least_squares_estimate(stage, h_hat);
    ssk_wiener_filter(&lmmse->wiener, (ssk_wiener_pilots){h_hat, 0, 1});
    ssk_wiener_steady_estimate(&lmmse->wiener, lmmse->wiener.sight_sum / lmmse->sight_information,
                               h_hat);
}

static size_t read_estimate(void *context, ssk_even_times times, float *corners)
{
    ssk_estimator_stage *stage = context;
    ssk_lmmse *lmmse = stage->state;
    solve_around(stage, times.first);
    while (stretch_of(lmmse, times.first + (times.count - 1) * times.step) != lmmse->solved) {
        times.count--;
    }
    ssk_wiener_estimate(&lmmse->wiener, times, corners);
    return times.count;
}

static const ssk_channel_segment *track(ssk_estimator_stage *stage, size_t symbol)
{
    ssk_lmmse *lmmse = stage->state;
    if (symbol < lmmse->segment.start || symbol >= lmmse->segment.end) {
        ssk_polyline_seek(&lmmse->line, symbol, read_estimate, stage, &lmmse->segment);
    }
    return &lmmse->segment;
}

/* The error varies as slowly as the channel, so Gauss's two points stand for a segment's symbols.
 */
static double error_over_every_segment(ssk_estimator_stage *stage, size_t step)
{
    ssk_lmmse *lmmse = stage->state;
    const ssk_layout *layout = &stage->frame->layout;
    double sum = 0;
    for (size_t index = 0; index < layout->blocks; index++) {
        const ssk_block block = ssk_block_at(layout, index);
        for (size_t from = block.data; from < block.end; from += step) {
            const double symbols = (double)SSK_MIN(step, block.end - from);
            const double middle = (double)from + (symbols - 1) / 2;
            const double reach = sqrt((symbols * symbols - 1) / 12);
            solve_around(stage, from);
            sum += symbols / 2 *
                   (ssk_wiener_error(&lmmse->wiener, lmmse->sight_information, middle - reach) +
                    ssk_wiener_error(&lmmse->wiener, lmmse->sight_information, middle + reach));
        }
    }
    return sum / (double)layout->data;
}

/* For a long frame: one data symbol from each of many equal parts. */
static double error_at_sampled_symbols(ssk_estimator_stage *stage)
{
    ssk_lmmse *lmmse = stage->state;
    const ssk_layout *layout = &stage->frame->layout;
    double sum = 0;
    for (size_t i = 0; i < SAMPLED_SYMBOLS; i++) {
        const double share = ((double)i + ssk_keyed_bits(1, i, 16) / 65536.0) / SAMPLED_SYMBOLS;
        const size_t data = (size_t)(share * (double)layout->data);
        const size_t symbol =
            ssk_block_at(layout, data / layout->block_data).data + data % layout->block_data;
        solve_around(stage, symbol);
        sum += ssk_wiener_error(&lmmse->wiener, lmmse->sight_information, (double)symbol);
    }
    return sum / SAMPLED_SYMBOLS;
}

static double expected_error(ssk_estimator_stage *stage, double frequency_offset)
{
    ssk_lmmse *lmmse = stage->state;
    const ssk_layout *layout = &stage->frame->layout;
    if (frequency_offset != 0 || design_noise(stage->frame) > pilot_noise(stage->frame)) {
        return NAN;
    }
    const size_t step = stage->tracks ? lmmse->line.step : layout->symbols;
    const double summed_over_paths = layout->blocks + layout->data / step < SAMPLED_SYMBOLS
                                         ? error_over_every_segment(stage, step)
                                         : error_at_sampled_symbols(stage);
    return lmmse->wiener.noise * summed_over_paths / ((double)stage->burst.size / 2);
}

const ssk_estimator_ops ssk_estimator_lmmse = {
    .prepare = prepare,
    .free_state = free_state,
    .begin = begin,
    .estimate = estimate,
    .track = track,
    .expected_error = expected_error,
};
