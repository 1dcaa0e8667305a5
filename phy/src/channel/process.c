#include "channel/process.h"

#include "complex_math.h"
#include "frame/layout.h"
#include "purpose.h"

#include <ssk/core/units.h>

#include <string.h>

/* The mean squared error of a straight segment across one radian of Doppler phase: 3/8 of 1/120. */
#define SEGMENT_ERROR (1.0 / 320)
/* The share of a Wiener filter's error that segments may add. */
#define SEGMENT_ERROR_SHARE 0.01
/* Starting a stream costs as much as so many normals. */
#define NORMALS_PER_STREAM 128

static size_t matrix_size(const ssk_channel_process *process)
{
    return process->segment.rows * process->segment.antennas;
}

ssk_status ssk_channel_process_init(ssk_channel_process *process, const ssk_fading *fading,
                                    size_t nr, size_t nt, ssk_error *error)
{
    SSK_TRY(ssk_fading_law_init(&process->law, fading, nr, nt, error));
    const size_t size = 2 * nr * nt;
    process->clarke = (ssk_clarke){.size = size, .simd = process->law.simd};
    process->blocks_per_stream = 1;
    while (2 * process->blocks_per_stream * 2 * size <= NORMALS_PER_STREAM) {
        process->blocks_per_stream *= 2;
    }
    /* The channel at both ends of a segment, its slope, a block's channel before it turns, and the
     * normals of one stream. */
    SSK_TRY(SSK_TAKE(&process->law.arena, process->memory,
                     SSK_GROUP + (4 + 2 * process->blocks_per_stream) * size + SSK_PADDING, error));
    process->memory = ssk_align_floats(process->memory);
    process->segment = (ssk_channel_segment){.rows = 2 * nr, .antennas = nt, .h = process->memory};
    return SSK_OK;
}

void ssk_channel_process_free(ssk_channel_process *process)
{
    ssk_fading_law_free(&process->law);
    ssk_clarke_free(&process->clarke);
    ssk_polyline_free(&process->line);
}

static size_t segment_symbols(double radians, double doppler, size_t symbols)
{
    if (2 * SSK_PI * doppler * (double)symbols <= radians) {
        return SSK_MAX(symbols, 1);
    }
    return (size_t)SSK_MAX(1, radians / (2 * SSK_PI * doppler));
}

/* A Wiener filter averages the noise of about the bursts within half a Doppler cycle. A segment's
 * own error grows with the fourth power of its length, and must stay well below what is left. */
size_t ssk_wanted_segment_symbols(const ssk_channel_process *process, const ssk_signal *signal,
                                  const ssk_layout *layout, double doppler)
{
    double radians = SSK_SEGMENT_RADIANS;
    if (process->tracked_pilot_energy > 0) {
        const double bursts = (double)layout->blocks / (1 + 2 * doppler * (double)layout->symbols);
        const double noise =
            1 / (signal->snr_lin * process->tracked_pilot_energy * fmax(bursts, 1));
        radians =
            fmin(radians, sqrt(sqrt(SEGMENT_ERROR_SHARE *
                                    fmax(noise, SSK_LEAST_NOISE_IN_MOTION / 100) / SEGMENT_ERROR)));
    }
    return segment_symbols(radians, doppler, layout->symbols);
}

ssk_status ssk_motion_check(const ssk_motion *motion, const ssk_fading *fading, ssk_error *error)
{
    if (!motion->continuous) {
        return SSK_OK;
    }
    if (fading->model != SSK_FADING_RAYLEIGH && fading->model != SSK_FADING_RICIAN) {
        return ssk_fading_check_doppler(fading, error);
    }
    if (!(motion->doppler >= 0 && motion->doppler <= SSK_MAX_DOPPLER)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "doppler must be from 0 to %g of the symbol rate, not %g", SSK_MAX_DOPPLER,
                        motion->doppler);
    }
    if (!(fabs(motion->cycles) < 1e15)) {
        return SSK_FAIL(error, SSK_INVALID, "the doppler cycles must be within 1e15 of 0, not %g",
                        motion->cycles);
    }
    if (!(motion->receiver_doppler >= 0 &&
          motion->receiver_doppler <= motion->doppler * (1 + 1e-9))) {
        return SSK_FAIL(error, SSK_INVALID,
                        "receiver_doppler is a part of doppler, and must be from 0 to %g, not %g",
                        motion->doppler, motion->receiver_doppler);
    }
    if (!(fabs(motion->receiver_cycles) < 1e15)) {
        return SSK_FAIL(error, SSK_INVALID, "receiver_cycles must be within 1e15 of 0, not %g",
                        motion->receiver_cycles);
    }
    return SSK_OK;
}

static ssk_status follow_clarke(ssk_channel_process *process, ssk_error *error)
{
    const ssk_reception *reception = process->reception;
    const ssk_signal *signal = process->signal;
    const ssk_layout *layout = process->layout;
    SSK_TRY(ssk_motion_check(&signal->motion, &process->law.fading, error));
    double fastest = signal->motion.doppler;
    if (process->law.mean) {
        fastest = fmax(fastest, fabsf(signal->line_of_sight.doppler));
    }
    fastest += fabs(process->frequency_offset);
    const size_t step = signal == &reception->frame
                            ? ssk_wanted_segment_symbols(process, signal, layout, fastest)
                            : segment_symbols(SSK_SEGMENT_RADIANS, fastest, layout->symbols);
    if (!process->line.memory) {
        SSK_TRY(ssk_polyline_reserve(&process->line, matrix_size(process), error));
    }
    ssk_polyline_begin(&process->line, step, layout->symbols, fastest > 0);
    return ssk_clarke_select(&process->clarke, &reception->seed, signal->sender,
                             reception->receiver, signal->motion.doppler * (double)layout->symbols,
                             error);
}

ssk_status ssk_channel_process_follow(ssk_channel_process *process, const ssk_reception *reception,
                                      const ssk_signal *signal, const ssk_layout *layout,
                                      ssk_error *error)
{
    process->reception = reception;
    process->signal = signal;
    process->layout = layout;
    process->segment.start = process->segment.end = 0;
    process->segment.h = process->memory;
    process->segment.slope = NULL;
    const ssk_line_of_sight *sight = &signal->line_of_sight;
    process->law.turn = 1;
    if (process->law.fading.angles == SSK_ANGLES_GEOMETRY) {
        ssk_gaussian_point(&process->law, sight->departure_sin, sight->arrival_sin);
    }
    process->frequency_offset = signal == &reception->frame ? process->receiver_offset : 0;
    process->spare_normals = NULL;
    process->first_drawn_block = SIZE_MAX;
    process->has_spare_normals = process->offers_spare_normals && signal == &reception->frame &&
                                 process->frequency_offset == 0;
    if (signal->motion.continuous) {
        return follow_clarke(process, error);
    }
    if (process->frequency_offset != 0) {
        process->segment_symbols =
            segment_symbols(SSK_SEGMENT_RADIANS, fabs(process->frequency_offset), layout->symbols);
        process->unturned_block = SIZE_MAX;
    }
    return SSK_OK;
}

/* to = from exp(j 2 pi frequency_offset symbol). They may be the same. */
static void turn(const ssk_channel_process *process, size_t symbol, const float *from, float *to)
{
    const double complex phasor =
        ssk_phasor(2 * SSK_PI * process->frequency_offset * (double)symbol);
    ssk_channel_scale(&process->segment, (float)creal(phasor), (float)cimag(phasor), from, to);
}

static size_t read_clarke(void *context, ssk_even_times times, float *corners)
{
    ssk_channel_process *process = context;
    ssk_fading_law *law = &process->law;
    const ssk_motion *motion = &process->signal->motion;
    const ssk_line_of_sight *sight = &process->signal->line_of_sight;
    ssk_doppler_cycles cycles[SSK_CORNERS_AT_ONCE];
    for (size_t i = 0; i < SSK_CORNERS_AT_ONCE; i++) {
        const double symbol = (double)(int64_t)(times.first + i * times.step);
        cycles[i] =
            (ssk_doppler_cycles){motion->cycles + motion->doppler * symbol,
                                 motion->receiver_cycles + motion->receiver_doppler * symbol};
    }
    const size_t count = ssk_clarke_read(&process->clarke, cycles, times.count,
                                         ssk_gaussian_deviation(law), corners);
    for (size_t i = 0; i < count && (!law->is_iid_rayleigh || process->frequency_offset != 0);
         i++) {
        const size_t symbol = times.first + i * times.step;
        float *h = corners + i * matrix_size(process);
        if (law->mean) {
            law->turn = ssk_phasor(2 * SSK_PI * (sight->cycles + sight->doppler * (double)symbol));
        }
        ssk_gaussian_shape(law, h);
        if (process->frequency_offset != 0) {
            turn(process, symbol, h, h);
        }
    }
    return count;
}

static void force_fade(const ssk_channel_segment *segment, const ssk_forced_fade *fade)
{
    for (size_t row = 0; row < segment->rows; row++) {
        float *h = segment->h + row * segment->antennas;
        /* Where only differences count, the pair moves to the origin, so that rounding cannot hide
         * the distance between its two channels. */
        const float middle =
            fade->moment == SSK_MOMENT_DIFFERENCE ? (h[fade->q] + h[fade->t]) / 2 : 0;
        for (size_t t = 0; t < segment->antennas; t++) {
            h[t] -= middle;
            if (t == fade->q || t == fade->t) {
                h[t] *= (float)fade->factor;
            }
        }
    }
}

static void start_stream(const ssk_channel_process *process, size_t block, ssk_stream *stream)
{
    const ssk_key key = {SSK_PURPOSE_CHANNEL, process->signal->sender, process->reception->receiver,
                         process->signal->id, block};
    ssk_stream_start(stream, &process->reception->seed, &key);
}

/* A block's two matrices of normals: its channel's, and the spare one. A few small blocks share a
 * stream. Only as much of it is drawn as the signal needs, which changes no value, since a longer
 * draw starts with the values of a shorter one. */
static const float *normals_of_block(ssk_channel_process *process, size_t index)
{
    const size_t size = matrix_size(process);
    const size_t place = index & (process->blocks_per_stream - 1);
    const size_t first = index - place;
    float *normals = process->memory + 4 * size;
    if (process->first_drawn_block != first) {
        const size_t blocks = SSK_MIN(process->blocks_per_stream, process->layout->blocks - first);
        const size_t matrices = process->has_spare_normals ? 2 * blocks : 2 * blocks - 1;
        ssk_stream stream;
        start_stream(process, first, &stream);
        ssk_stream_normals(&stream, process->law.simd, normals, matrices * size);
        process->first_drawn_block = first;
    }
    return normals + 2 * place * size;
}

static void draw_block(ssk_channel_process *process, size_t symbol)
{
    const size_t index = ssk_block_of(process->layout, symbol);
    const ssk_block block = ssk_block_at(process->layout, index);
    const ssk_fading_family *family = process->law.family;
    process->segment.start = index ? block.pilots : 0;
    process->segment.end = block.end;
    if (family->from_normals) {
        const float *normals = normals_of_block(process, index);
        family->from_normals(&process->law, normals, process->segment.h);
        process->spare_normals = process->has_spare_normals ? normals + matrix_size(process) : NULL;
    } else {
        ssk_stream stream;
        start_stream(process, index, &stream);
        family->draw(&process->law, &stream, process->segment.h);
    }
    if (process->forced_fade && process->forced_fade->block == index) {
        force_fade(&process->segment, process->forced_fade);
    }
}

static void draw_turning_block(ssk_channel_process *process, size_t symbol)
{
    ssk_channel_segment *segment = &process->segment;
    const size_t size = matrix_size(process);
    float *h_at_end = process->memory + size;
    float *unturned = process->memory + 3 * size;
    const size_t index = ssk_block_of(process->layout, symbol);
    if (process->unturned_block != index) {
        draw_block(process, symbol);
        memcpy(unturned, segment->h, size * sizeof *unturned);
        process->unturned_block = index;
    }
    const ssk_block block = ssk_block_at(process->layout, index);
    const size_t first = index ? block.pilots : 0;
    segment->start = symbol - (symbol - first) % process->segment_symbols;
    segment->end = SSK_MIN(segment->start + process->segment_symbols, block.end);
    turn(process, segment->start, unturned, segment->h);
    turn(process, segment->end, unturned, h_at_end);
    ssk_channel_set_slope(segment, h_at_end, process->memory + 2 * size);
}

void ssk_channel_process_draw(ssk_channel_process *process, size_t symbol)
{
    if (process->signal->motion.continuous) {
        ssk_polyline_seek(&process->line, symbol, read_clarke, process, &process->segment);
    } else if (process->frequency_offset != 0) {
        draw_turning_block(process, symbol);
    } else {
        draw_block(process, symbol);
    }
}
