/* The linear minimum mean squared error (LMMSE) estimator: the Wiener filter over a frame's pilots.
 *
 * It knows the SNR, the Doppler spectrum and the second moments of the paths. It knows of neither
 * interference nor a frequency offset. In block fading, only a block's own pilots tell of its
 * channel. In a continuous channel all pilots do, and every symbol gets an estimate of its own.
 *
 * To keep the cost linear, a frame of more than 12 Doppler cycles is cut into stretches of 4. Each
 * is estimated from a window that also holds the stretches on both sides. A line of sight does not
 * decorrelate, so its gain is taken from the whole frame. */
#include "estimator/estimator.h"
#include "estimator/wiener.h"

#include <ssk/core/units.h>

#include <stdlib.h>
#include <string.h>

#define STRETCH_CYCLES 4
#define WINDOW_STRETCHES 3
#define SHARP_FILTER_CYCLES 6
/* The most complex numbers that are kept to spare the next frame its factorisations. */
#define KEPT_FACTORS ((size_t)1 << 21)
#define SAMPLED_SYMBOLS 4096
#define NO_WINDOW SIZE_MAX

/* All that the filter's factors depend on. */
typedef struct design {
    const ssk_prepared_format *prepared;
    size_t symbols; /* Of the frame; 0 in block fading. */
    double noise;
    double doppler;
    double receiver_doppler;
} design;

typedef struct ssk_lmmse {
    ssk_wiener wiener;
    design design;
    size_t stretch; /* In symbols. */
    size_t stretches;

    double complex *factors; /* Of every window, if they are kept; else of the present one. */
    size_t factor_capacity;
    bool keeps_factors;
    bool *factored;
    size_t factored_capacity;

    float *bursts; /* Of the frame's blocks so far. */
    size_t burst_capacity;
    size_t burst_count;

    size_t closed; /* The window that the filter holds. */
    size_t solved;
    bool knows_sight;
    double complex sight_gain;
    double sight_information;

    size_t segment_symbols;
    ssk_channel_segment segment;
    float *matrices; /* Its h, and its slope. */
    size_t matrix_capacity;
} ssk_lmmse;

static ssk_status prepare(ssk_estimator_stage *stage, ssk_prepared_format *prepared,
                          ssk_error *error)
{
    if (!stage->state) {
        stage->state = calloc(1, sizeof(ssk_lmmse));
    }
    ssk_lmmse *lmmse = stage->state;
    if (!lmmse) {
        return SSK_FAIL_MEMORY(error);
    }
    SSK_TRY(SSK_RESERVE(lmmse->matrices, lmmse->matrix_capacity,
                        2 * stage->burst.size + SSK_PADDING, error));
    return ssk_path_groups_init(&prepared->path_groups, &prepared->channel.law, error);
}

static void free_state(void *state)
{
    ssk_lmmse *lmmse = state;
    ssk_wiener_free(&lmmse->wiener);
    free(lmmse->factors);
    free(lmmse->factored);
    free(lmmse->bursts);
    free(lmmse->matrices);
}

static double pilot_noise(const ssk_transmission *frame)
{
    return 1 / (fmax(frame->signal->snr_lin, 1e-30) * frame->prepared->format.pilot_ratio);
}

static design design_for(const ssk_transmission *frame)
{
    const ssk_signal *signal = frame->signal;
    design wanted = {.prepared = frame->prepared, .noise = pilot_noise(frame)};
    if (signal->motion.continuous) {
        wanted.symbols = frame->layout.symbols;
        wanted.doppler = signal->motion.doppler;
        wanted.receiver_doppler = signal->motion.receiver_doppler;
    }
    if (wanted.doppler > 0) {
        wanted.noise = fmax(wanted.noise, SSK_LEAST_NOISE_IN_MOTION);
    }
    return wanted;
}

/* The share by which the filter widens the Doppler spectrum. The channel's windows cross-fade, and
 * so blur the spectrum's edges. A filter over many cycles is sharp enough to cut that off, and the
 * less noise there is, the more it would lose by it. It takes 2 % at 40 dB, and 5 % at 80 dB. */
static double spectral_margin(const design *wanted)
{
    if (wanted->doppler * (double)wanted->symbols <= SHARP_FILTER_CYCLES) {
        return 0;
    }
    return 8e-4 * fmax(-ssk_lin_to_db(wanted->noise) - 15, 0);
}

static ssk_status set_design(ssk_lmmse *lmmse, design wanted, ssk_error *error)
{
    const design *present = &lmmse->design;
    if (present->prepared == wanted.prepared && present->symbols == wanted.symbols &&
        present->noise == wanted.noise && present->doppler == wanted.doppler &&
        present->receiver_doppler == wanted.receiver_doppler) {
        return SSK_OK;
    }
    lmmse->design.prepared = NULL;
    size_t window_symbols = wanted.symbols;
    lmmse->stretch = wanted.symbols;
    lmmse->stretches = 1;
    if (wanted.doppler * (double)wanted.symbols > WINDOW_STRETCHES * STRETCH_CYCLES) {
        lmmse->stretch = (size_t)ceil(STRETCH_CYCLES / wanted.doppler);
        lmmse->stretches = ssk_divide_up(wanted.symbols, lmmse->stretch);
        window_symbols = WINDOW_STRETCHES * lmmse->stretch;
    }
    ssk_wiener *wiener = &lmmse->wiener;
    wiener->law = &wanted.prepared->channel.law;
    wiener->groups = &wanted.prepared->path_groups;
    wiener->noise = wanted.noise;
    const double width = 1 + spectral_margin(&wanted);
    SSK_TRY(ssk_doppler_basis_init(&wiener->basis, width * wanted.doppler,
                                   width * wanted.receiver_doppler, (double)window_symbols, error));
    SSK_TRY(ssk_wiener_reserve(wiener, error));

    /* The search for the line of sight may open one window past the last stretch. */
    const size_t windows = lmmse->stretches > 1 ? lmmse->stretches + 1 : 1;
    const size_t size = ssk_wiener_factor_size(wiener);
    lmmse->keeps_factors = windows == 1 || windows * size <= KEPT_FACTORS;
    SSK_TRY(SSK_RESERVE(lmmse->factors, lmmse->factor_capacity,
                        lmmse->keeps_factors ? windows * size : size, error));
    SSK_TRY(SSK_RESERVE(lmmse->factored, lmmse->factored_capacity, windows, error));
    memset(lmmse->factored, 0, windows * sizeof *lmmse->factored);
    lmmse->design = wanted;
    return SSK_OK;
}

static void forget_pilots(ssk_lmmse *lmmse)
{
    lmmse->burst_count = 0;
    lmmse->closed = lmmse->solved = NO_WINDOW;
    lmmse->knows_sight = false;
}

static size_t burst_floats(const ssk_estimator_stage *stage)
{
    return stage->burst.format->pilots * stage->burst.stride;
}

static ssk_status begin(ssk_estimator_stage *stage, ssk_error *error)
{
    ssk_lmmse *lmmse = stage->state;
    const ssk_transmission *frame = stage->frame;
    const ssk_signal *signal = frame->signal;
    SSK_TRY(set_design(lmmse, design_for(frame), error));
    forget_pilots(lmmse);
    stage->tracks = signal->motion.continuous;
    lmmse->wiener.sight_doppler = 0;
    if (!stage->tracks) {
        return SSK_OK;
    }
    if (lmmse->wiener.law->mean) {
        lmmse->wiener.sight_doppler = signal->line_of_sight.doppler;
    }
    const double fastest = fmax(signal->motion.doppler, fabs(lmmse->wiener.sight_doppler));
    lmmse->segment_symbols =
        ssk_wanted_segment_symbols(&frame->prepared->channel, signal, &frame->layout, fastest);
    lmmse->segment =
        (ssk_channel_segment){.rows = 2 * lmmse->wiener.law->nr,
                              .antennas = stage->burst.antennas,
                              .h = lmmse->matrices,
                              .slope = fastest > 0 ? lmmse->matrices + stage->burst.size : NULL};
    return SSK_RESERVE(lmmse->bursts, lmmse->burst_capacity,
                       frame->layout.blocks * burst_floats(stage), error);
}

/* Hands the filter the pilots among the symbols from `from` to `to`. */
static void add_pilots(ssk_estimator_stage *stage, const float *bursts, size_t from, size_t to)
{
    ssk_lmmse *lmmse = stage->state;
    const ssk_layout *layout = &stage->frame->layout;
    const size_t pilots = stage->burst.format->pilots;
    const double scale = 1 / sqrt(stage->burst.format->pilot_ratio);
    for (size_t index = ssk_block_of(layout, from); index <= ssk_block_of(layout, to - 1);
         index++) {
        const ssk_block block = ssk_block_at(layout, index);
        for (size_t symbol = SSK_MAX(from, block.pilots); symbol < SSK_MIN(to, block.data);
             symbol++) {
            const size_t place = symbol - block.pilots;
            const float *y = bursts + (index * pilots + place % pilots) * stage->burst.stride;
            ssk_wiener_add_pilot(&lmmse->wiener, symbol, place / pilots, y, scale);
        }
    }
}

/* Window w holds the stretches w - 1, w and w + 1. In block fading, the one window holds the burst
 * at hand, in the place of the first block's. */
static void close_window(ssk_estimator_stage *stage, size_t window)
{
    ssk_lmmse *lmmse = stage->state;
    const ssk_layout *layout = &stage->frame->layout;
    if (lmmse->closed == window) {
        return;
    }
    const size_t from = window > 0 ? (window - 1) * lmmse->stretch : 0;
    const size_t kept = lmmse->keeps_factors ? window : 0;
    ssk_wiener_open(&lmmse->wiener, from,
                    lmmse->factors + kept * ssk_wiener_factor_size(&lmmse->wiener),
                    lmmse->factored[window]);
    if (stage->tracks) {
        add_pilots(stage, lmmse->bursts, from,
                   SSK_MIN((window + 2) * lmmse->stretch, layout->symbols));
    } else {
        add_pilots(stage, stage->burst.y, from, ssk_block_at(layout, 0).data);
    }
    ssk_wiener_close(&lmmse->wiener);
    lmmse->factored[window] = lmmse->keeps_factors;
    lmmse->closed = window;
}

/* From windows that cover the frame once. Their scatter is taken as independent. */
static void estimate_sight(ssk_estimator_stage *stage)
{
    ssk_lmmse *lmmse = stage->state;
    double complex sum = 0;
    lmmse->sight_information = lmmse->wiener.noise;
    for (size_t window = lmmse->stretches > 1 ? 1 : 0;
         lmmse->wiener.law->mean && window <= lmmse->stretches; window += WINDOW_STRETCHES) {
        close_window(stage, window);
        sum += lmmse->wiener.sight_sum;
        lmmse->sight_information += lmmse->wiener.sight_energy;
    }
    lmmse->sight_gain = sum / lmmse->sight_information;
    lmmse->knows_sight = true;
}

/* Readies the filter for the stretch that holds a symbol. */
static void solve_around(ssk_estimator_stage *stage, size_t symbol)
{
    ssk_lmmse *lmmse = stage->state;
    const size_t window = lmmse->stretches > 1 ? symbol / lmmse->stretch : 0;
    if (!lmmse->knows_sight) {
        estimate_sight(stage);
    }
    if (lmmse->solved != window) {
        close_window(stage, window);
        ssk_wiener_solve(&lmmse->wiener, lmmse->sight_gain);
        lmmse->solved = window;
    }
}

static void estimate(ssk_estimator_stage *stage, float *h_hat)
{
    ssk_lmmse *lmmse = stage->state;
    if (stage->tracks) {
        memcpy(lmmse->bursts + lmmse->burst_count++ * burst_floats(stage), stage->burst.y,
               burst_floats(stage) * sizeof *lmmse->bursts);
        return;
    }
    forget_pilots(lmmse);
    solve_around(stage, 0);
    ssk_wiener_estimate(&lmmse->wiener, lmmse->sight_gain, 0, h_hat);
}

/* The estimate moves no faster than the channel, and so is a straight line for as long. */
static const ssk_channel_segment *track(ssk_estimator_stage *stage, size_t symbol)
{
    ssk_lmmse *lmmse = stage->state;
    ssk_channel_segment *segment = &lmmse->segment;
    if (symbol >= segment->start && symbol < segment->end) {
        return segment;
    }
    segment->start = symbol - symbol % lmmse->segment_symbols;
    segment->end = segment->start + lmmse->segment_symbols;
    solve_around(stage, segment->start);
    ssk_wiener_estimate(&lmmse->wiener, lmmse->sight_gain, segment->start, segment->h);
    if (segment->slope) {
        ssk_wiener_estimate(&lmmse->wiener, lmmse->sight_gain, segment->end, segment->slope);
        for (size_t i = 0; i < stage->burst.size; i++) {
            segment->slope[i] = (segment->slope[i] - segment->h[i]) / (float)lmmse->segment_symbols;
        }
    }
    return segment;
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
    if (frequency_offset != 0 || lmmse->design.noise > pilot_noise(stage->frame)) {
        return NAN;
    }
    const size_t step = stage->tracks ? lmmse->segment_symbols : layout->symbols;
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
