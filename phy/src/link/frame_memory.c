#include "link/frame_memory.h"

#include "waveform/modem.h"

#include <ssk/core/units.h>

#include <stdio.h>

#define GIB 0x1p30
#define LIMIT ((double)SSK_MAX_FRAME_MEMORY)

/* Bytes of memory, and the largest part of them. */
typedef struct budget {
    double total;
    double largest;
    const char *largest_use; /* With the way to need less. */
} budget;

static void add(budget *memory, double bytes, const char *use)
{
    memory->total += bytes;
    if (bytes > memory->largest) {
        memory->largest = bytes;
        memory->largest_use = use;
    }
}

static double matrix_bytes(const ssk_prepared_format *prepared)
{
    return (double)(prepared->codebook.scheme.rows * prepared->codebook.scheme.antennas *
                    sizeof(float));
}

static double burst_bytes(const ssk_prepared_format *prepared)
{
    const ssk_scheme_params *scheme = &prepared->codebook.scheme;
    return (double)(prepared->format.pilots * ssk_whole_draws(scheme->rows * scheme->antennas) *
                    sizeof(float));
}

/* A coded bit has its value, its place in the interleaver, and its soft value in three forms. An
 * information bit has its value, and a step of the Viterbi decoder's decisions. */
static double code_bytes(const ssk_format *format, const ssk_layout *layout, size_t bytes)
{
    const size_t per_coded_bit = 1 + sizeof(uint32_t) + sizeof(float) + 2 * sizeof(ssk_soft);
    const size_t per_information_bit = 1 + (format->code == SSK_CODE_CONV ? sizeof(uint64_t) : 0);
    return (double)(layout->coded_bits * per_coded_bit + 8 * bytes * per_information_bit);
}

/* A symbol has its samples, its word, its term, its gains and its filters' outputs. */
static double waveform_bytes(const ssk_chain *chain, const ssk_layout *layout)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    const size_t samples = chain->config.samples_per_symbol ? chain->config.samples_per_symbol
                                                            : ssk_enough_samples(scheme->pulses);
    return (double)layout->symbols * sizeof(float) *
           (5 + (double)scheme->rows * ((double)samples + 1 + (double)scheme->pulses));
}

static budget frame_budget(const ssk_chain *chain, size_t bytes)
{
    const ssk_prepared_format *prepared = chain->wanted.prepared;
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    const ssk_layout layout = ssk_layout_of(scheme, &prepared->format, bytes);
    const ssk_fidelity fidelity = chain->config.fidelity;
    const bool coded = prepared->format.code != SSK_CODE_NONE;
    budget memory = {0};
    if (coded) {
        add(&memory, code_bytes(&prepared->format, &layout, bytes), "decoding");
    }
    if (fidelity == SSK_FIDELITY_WAVEFORM) {
        add(&memory, waveform_bytes(chain, &layout),
            "its samples, which the fidelity symbol does not need");
    }
    const double block_bytes =
        (double)(layout.block_data * (scheme->pulses * scheme->rows + 1) * sizeof(float));
    if (chain->config.custom_detector && fidelity != SSK_FIDELITY_WAVEFORM) {
        add(&memory, block_bytes,
            "the block that is kept for the detector, which block_symbols can shorten");
    }
    if (fidelity == SSK_FIDELITY_ABEP || !ssk_format_estimates(&prepared->format)) {
        return memory;
    }
    add(&memory, burst_bytes(prepared), "one burst of pilots, which grows with pilots, nt and nr");
    if (coded && (fidelity == SSK_FIDELITY_BLOCK || fidelity == SSK_FIDELITY_MIESM)) {
        add(&memory, (double)layout.blocks * matrix_bytes(prepared),
            "the estimates of its blocks, of which a larger block_symbols makes fewer");
    }
    if (chain->config.estimator == SSK_ESTIMATOR_DATA_AIDED && fidelity != SSK_FIDELITY_WAVEFORM) {
        add(&memory, block_bytes,
            "the block that the estimator data-aided keeps, which block_symbols can shorten");
    }
    if (chain->config.custom_estimator) {
        add(&memory, (double)layout.blocks * (burst_bytes(prepared) + matrix_bytes(prepared)),
            "the pilots that are kept for the estimator, of which a larger block_symbols makes "
            "fewer");
    }
    return memory;
}

/* By bisection, below a size that is too large. It is 0 if no frame fits. */
static size_t most_bytes(const ssk_chain *chain, size_t too_large)
{
    size_t fits = 0;
    while (too_large - fits > 1) {
        const size_t middle = (fits + too_large) / 2;
        *(frame_budget(chain, middle).total <= LIMIT ? &fits : &too_large) = middle;
    }
    return fits;
}

static ssk_status refuse(const budget *memory, size_t bytes, const char *advice, ssk_error *error)
{
    return SSK_FAIL_KEY(error, "flows.size",
                        "a frame of %zu bytes needs %.3g GiB of memory, above the limit of %g GiB; "
                        "most is for %s%s",
                        bytes, memory->total / GIB, LIMIT / GIB, memory->largest_use, advice);
}

ssk_status ssk_frame_memory_check(const ssk_chain *chain, size_t bytes, double *needed,
                                  ssk_error *error)
{
    if (chain->config.fidelity == SSK_FIDELITY_WAVEFORM && chain->config.samples_per_symbol) {
        SSK_TRY(ssk_check_sampling(chain->config.samples_per_symbol, chain->config.nr, error));
    }
    const budget memory = frame_budget(chain, bytes);
    *needed = memory.total;
    if (memory.total <= LIMIT) {
        return SSK_OK;
    }
    char advice[64] = "";
    const size_t most = most_bytes(chain, bytes);
    if (most > 0) {
        (void)snprintf(advice, sizeof advice, ". Such a frame may hold up to %zu bytes", most);
    }
    return refuse(&memory, bytes, advice, error);
}

/* An exact interferer keeps each segment of its channel. As noise it makes a burst for each, and
 * for each change of its symbols' energy, and a burst makes two steps of the noise's level. */
static double interferer_bytes(const ssk_chain *chain, const ssk_transmission *frame)
{
    const ssk_fidelity fidelity = chain->config.fidelity;
    const ssk_signal *signal = frame->signal;
    const double overlap =
        SSK_MIN(ssk_transmission_end(frame), (double)chain->wanted.layout.symbols) -
        SSK_MAX(signal->start, 0);
    const double blocks = overlap / (double)(frame->layout.block_pilots + frame->layout.block_data);
    double segments = fidelity == SSK_FIDELITY_ABEP ? 0 : blocks;
    if (segments > 0 && signal->motion.continuous) {
        const double doppler =
            SSK_MAX(signal->motion.doppler, fabsf(signal->line_of_sight.doppler));
        segments = overlap * SSK_MIN(doppler * (2 * SSK_PI / SSK_SEGMENT_RADIANS), 1);
    }
    if (fidelity != SSK_FIDELITY_ABEP && chain->config.interference == SSK_INTERFERENCE_EXACT) {
        return segments * (sizeof(ssk_interfering_segment) +
                           (signal->motion.continuous ? 2 : 1) * matrix_bytes(frame->prepared));
    }
    const double bursts = segments + (frame->prepared->format.pilot_ratio != 1 ? 2 * blocks : 0);
    return bursts * (double)((4 + 3 * chain->config.nr) * sizeof(double));
}

ssk_status ssk_frame_memory_check_reception(const ssk_chain *chain, double alone, ssk_error *error)
{
    const ssk_transmission *wanted = &chain->wanted;
    const ssk_fidelity fidelity = chain->config.fidelity;
    double pilots = 0;
    if (chain->config.estimator == SSK_ESTIMATOR_LMMSE && wanted->signal->motion.continuous &&
        fidelity != SSK_FIDELITY_ABEP && ssk_format_estimates(&wanted->prepared->format)) {
        pilots = (double)wanted->layout.blocks * burst_bytes(wanted->prepared);
    }
    double interferers = 0;
    for (size_t i = 0; i < chain->interferers.count && fidelity != SSK_FIDELITY_WAVEFORM; i++) {
        const ssk_transmission *other = &chain->interferers.items[i].transmission;
        interferers += other->prepared ? interferer_bytes(chain, other) : 0;
    }
    if (alone + pilots + interferers <= LIMIT) {
        return SSK_OK;
    }
    budget memory = frame_budget(chain, wanted->signal->bytes);
    add(&memory, pilots, "the pilots that the estimator lmmse keeps in a moving channel");
    add(&memory, interferers, "its interferers' channels, one for each block or step of Doppler");
    return memory.total <= LIMIT
               ? SSK_OK
               : refuse(&memory, wanted->signal->bytes, ". Use smaller frames", error);
}
