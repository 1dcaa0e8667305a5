#include "fidelity/array.h"

#include "fidelity/coded.h"
#include "fidelity/matched_filter.h"

#include <ssk/core/units.h>

/* Thinning at the full array mostly finds nothing to do if a word lies so many deviations from its
 * nearest boundary. That is quicker than projecting. */
#define SAFE_DEVIATIONS 5
/* What projecting a segment costs at the least, in the time of one normal variate. */
#define PROJECTION_COST 300

static bool all_symbols_are_real(const ssk_chain *chain)
{
    bool is_real = chain->wanted.prepared->codebook.is_real;
    for (size_t i = 0; i < chain->exact.count; i++) {
        const ssk_frame_content *frame = &chain->exact.frames[i].content;
        is_real &= frame->codebook->is_real && frame->format->pilot_sequence == SSK_PILOTS_SHARED;
    }
    return is_real;
}

static bool csi_may_move(const ssk_chain *chain)
{
    const ssk_signal *frame = chain->wanted.signal;
    const bool fades = frame->motion.continuous &&
                       (frame->motion.doppler > 0 || frame->line_of_sight.doppler != 0);
    if (ssk_format_estimates(ssk_chain_format(chain))) {
        return fades && chain->config.estimator == SSK_ESTIMATOR_LMMSE;
    }
    return fades || chain->config.frequency_offset != 0;
}

/* Frames that count as noise fade at each antenna on their own. */
static bool can_project(const ssk_chain *chain)
{
    return !ssk_demodulator_needs_y(&chain->demodulator) &&
           !ssk_format_is_noncoherent(ssk_chain_format(chain)) &&
           (chain->config.interference == SSK_INTERFERENCE_EXACT || chain->noise.has_one_level);
}

/* How fast the wanted frame's channel turns at most, in radians per symbol. */
static double turn_rate(const ssk_chain *chain)
{
    const ssk_motion *motion = &chain->wanted.signal->motion;
    const double doppler = motion->continuous ? motion->doppler : 0;
    return 2 * SSK_PI * (doppler + fabs(chain->config.frequency_offset));
}

/* 1 / d^2, where a word lies d deviations from its nearest boundary. It is a guess from mean
 * powers, which decides only the speed. Two of M points lie 6 / (M - 1) apart in squared distance,
 * and two antennas 2. The array averages the noise, but not the estimate's error or its ageing. */
static double risk_under(const ssk_chain *chain, double inr_lin)
{
    const ssk_format *format = ssk_chain_format(chain);
    const double snr_lin = chain->wanted.signal->snr_lin;
    const bool has_points =
        format->order > 4 && ssk_scheme_reads(format->scheme, SSK_PARAMETER_ORDER);
    double disturbance = (1 + inr_lin) / ((double)chain->config.nr * snr_lin);
    if (ssk_format_estimates(format)) {
        const double error = has_points ? 1 / (snr_lin * ssk_format_pilot_energy(format)) : 0;
        const double turn = turn_rate(chain) * (double)chain->wanted.layout.block_data;
        disturbance += error * error + turn * turn / 2;
    }
    const double crowding = has_points ? (double)(format->order - 1) * (1.0 / 3) : 1;
    return disturbance * crowding * (double)ssk_chain_scheme(chain)->terms;
}

static bool thinning_will_do(const ssk_chain *chain)
{
    const double risk = chain->thinning.risk;
    return SAFE_DEVIATIONS * SAFE_DEVIATIONS * risk < 1 &&
           ssk_thinning_suits(&chain->wanted.prepared->codebook, chain->wanted.layout.block_data,
                              risk);
}

static bool projection_pays(const ssk_chain *chain, const ssk_subspace_shape *shape)
{
    const size_t rows = 2 * shape->nr;
    const size_t kept = ssk_subspace_rows(shape);
    const size_t cost = PROJECTION_COST + kept * shape->nt * (kept + rows / 4) / 4;
    size_t symbols = chain->wanted.layout.block_data;
    if (turn_rate(chain) * (double)symbols > SSK_SEGMENT_RADIANS) {
        symbols = (size_t)(SSK_SEGMENT_RADIANS / turn_rate(chain)) + 1;
    }
    const size_t values = ssk_whole_groups(symbols) * chain->wanted.layout.pulses;
    return rows > kept &&
           values * (rows - kept) * (1 + shape->nt / 16 + chain->exact.count) > 2 * cost;
}

static ssk_status prepare_stages(ssk_chain *chain, const ssk_codebook *codebook, ssk_error *error)
{
    ssk_detector *detector = &chain->demodulator.detector;
    SSK_TRY(ssk_detector_prepare(detector, codebook, chain->simd, error));
    SSK_TRY(ssk_matched_filter_prepare_data(chain, error));
    SSK_TRY(ssk_thinning_prepare(&chain->thinning, detector, ssk_chain_data_interference(chain),
                                 &chain->noise, error));
    return ssk_chain_format(chain)->code == SSK_CODE_NONE ? SSK_OK
                                                          : ssk_coded_prepare_buffer(chain, error);
}

ssk_status ssk_array_choose(ssk_chain *chain, ssk_error *error)
{
    const ssk_codebook *codebook = &chain->wanted.prepared->codebook;
    const size_t present_rows = chain->demodulator.detector.codebook->scheme.rows;
    const double inr_lin = chain->interferers.mean_inr_lin;
    /* Thinning allows for the worst that an interferer can do, which only projection averages. */
    chain->thinning.risk = risk_under(chain, (double)chain->config.nr * inr_lin);
    if (chain->config.nr > 1 && chain->config.nr >= codebook->scheme.antennas &&
        can_project(chain) && !thinning_will_do(chain)) {
        const ssk_subspace_shape shape = {.nr = chain->config.nr,
                                          .nt = codebook->scheme.antennas,
                                          .matrices = csi_may_move(chain) ? 2 : 1,
                                          .is_real = all_symbols_are_real(chain)};
        if (projection_pays(chain, &shape)) {
            SSK_TRY(ssk_projection_begin(&chain->projection, codebook, &shape, &chain->exact,
                                         chain->simd, error));
            codebook = &chain->projection.codebook;
            if (inr_lin > 0) {
                chain->thinning.risk = risk_under(chain, inr_lin);
            }
        }
    }
    return codebook->scheme.rows == present_rows ? SSK_OK : prepare_stages(chain, codebook, error);
}
