/* Monte Carlo measurement of a link, in chunks of packets on several threads. */
#include <ssk/phy/measure_packets.h>

#include "channel/process.h"
#include "link/frame_memory.h"
#include "link/importance_sampling.h"
#include "link/link_state.h"

#include <ssk/core/array.h>
#include <ssk/core/parallel.h>
#include <ssk/core/statistics.h>
#include <ssk/core/units.h>
#include <ssk/phy/analysis.h>

#include <stdlib.h>

/* Packets are simulated in chunks, and the precision is judged after rounds of chunks. Their sizes
 * follow from the settings alone, so the number of threads cannot change where a run stops. */
#define CHUNK_SYMBOLS 131072
#define FIRST_ROUND 16
#define LARGEST_ROUND 4096

/* Errors are rare if fewer packets than this would be lost with independent bit errors. */
#define RARE 0.02
/* Fewer say too little about how heavy the weights can be. */
#define FEW_ERRORS 100
/* The fourth power of a deeper fade would underflow in single precision. */
#define HIGHEST_IMPORTANCE_DB 160

const char *const ssk_sampling_names[] = {"auto", "plain", "importance", NULL};

/* Of one weighted value for each packet. */
typedef struct moments {
    double sum;
    double squares;
    double largest;
} moments;

typedef struct counts {
    uint64_t packets;
    uint64_t packet_errors;
    uint64_t bit_errors;
    moments lost;
    moments wrong; /* The share of a packet's bits. */
    double estimation_error;
} counts;

typedef struct measuring {
    const ssk_measure_config *config;
    ssk_fade_mixture mixture; /* Without components, the sampling is plain. */
    uint64_t chunk;
    counts total;
    double expected; /* The packets that the run will take, as far as is known. */
    ssk_link *links[SSK_MAX_JOBS];
    counts round[LARGEST_ROUND];
} measuring;

ssk_measure_config ssk_measure_defaults(void)
{
    return (ssk_measure_config){.link = ssk_link_defaults(),
                                .format = ssk_format_defaults(),
                                .bytes = 128,
                                .snr_db = 20,
                                .seed = 1,
                                .packets = 100000,
                                .jobs = 1};
}

ssk_reception ssk_measure_packet(const ssk_measure_config *config, uint64_t packet)
{
    return (ssk_reception){.seed = {config->seed, 0},
                           .frame = {.format = &config->format,
                                     .bytes = config->bytes,
                                     .snr_lin = ssk_db_to_lin(config->snr_db),
                                     .sender = packet,
                                     .motion = config->motion}};
}

ssk_signal ssk_measure_interferer(const ssk_measure_config *config, uint64_t packet)
{
    return (ssk_signal){.format = &config->format,
                        .bytes = config->bytes,
                        .snr_lin = ssk_db_to_lin(config->snr_db - config->sir_db),
                        .start = config->interferer_offset,
                        .sender = ~packet,
                        .motion = config->motion};
}

static void add_moments(moments *to, moments more)
{
    *to = (moments){to->sum + more.sum, to->squares + more.squares,
                    SSK_MAX(to->largest, more.largest)};
}

static void add_counts(counts *to, const counts *more)
{
    to->packets += more->packets;
    to->packet_errors += more->packet_errors;
    to->bit_errors += more->bit_errors;
    to->estimation_error += more->estimation_error;
    add_moments(&to->lost, more->lost);
    add_moments(&to->wrong, more->wrong);
}

static bool draws_estimates(const ssk_measure_config *config)
{
    return ssk_format_estimates(&config->format) && config->link.fidelity != SSK_FIDELITY_ABEP;
}

/* Makes a link, and finds whatever the first packet would fail on. */
static ssk_status open_link(const ssk_measure_config *config, ssk_link **link, ssk_error *error)
{
    SSK_TRY(ssk_link_create(&config->link, link, error));
    (*link)->chain.demodulator.estimation_error.wanted = draws_estimates(config);
    /* The abep fidelity draws no channel, and so leaves its motion out. */
    if (config->link.fidelity != SSK_FIDELITY_ABEP) {
        SSK_TRY(ssk_motion_check(&config->motion, &config->link.fading, error));
    }
    const ssk_signal interferer = ssk_measure_interferer(config, 0);
    ssk_reception reception = ssk_measure_packet(config, 0);
    reception.interferers = &interferer;
    reception.interferer_count = config->has_interferer ? 1 : 0;
    double sinr_lin = 0;
    SSK_TRY(ssk_link_sinr(*link, &reception, &sinr_lin, error));
    return ssk_frame_memory_check_reception(&(*link)->chain, (*link)->prepared_memory, error);
}

static ssk_status run_chunk(void *context, size_t worker, size_t index, ssk_error *error)
{
    measuring *run = context;
    const ssk_measure_config *config = run->config;
    const uint64_t first = run->total.packets + index * run->chunk;
    SSK_TRY(ssk_progress_report(&config->progress, fmin(1, (double)first / run->expected), error));
    if (!run->links[worker]) {
        SSK_TRY(open_link(config, &run->links[worker], error));
    }
    counts sum = {0};
    ssk_reception reception = ssk_measure_packet(config, first);
    ssk_signal interferer = ssk_measure_interferer(config, first);
    reception.interferers = &interferer;
    reception.interferer_count = config->has_interferer ? 1 : 0;
    for (; reception.frame.sender < SSK_MIN(first + run->chunk, config->packets);
         reception.frame.sender++) {
        interferer.sender = ~reception.frame.sender;
        ssk_outcome outcome;
        double weight = 1;
        if (run->mixture.count > 0) {
            SSK_TRY(ssk_link_receive_weighted(run->links[worker], &reception, &run->mixture,
                                              &outcome, &weight, error));
        } else {
            SSK_TRY(ssk_link_receive(run->links[worker], &reception, &outcome, error));
        }
        sum.packets++;
        sum.estimation_error += run->links[worker]->chain.demodulator.estimation_error.sum;
        if (outcome.bit_errors > 0) {
            const double wrong = weight * (double)outcome.bit_errors / (8 * (double)config->bytes);
            sum.packet_errors++;
            sum.bit_errors += outcome.bit_errors;
            add_moments(&sum.lost, (moments){weight, weight * weight, weight});
            add_moments(&sum.wrong, (moments){wrong, wrong * wrong, wrong});
        }
    }
    run->round[index] = sum;
    return SSK_OK;
}

/* A few packets make most of the sum, and a sample may lack the worst of them. So the upper end
 * allows for one more packet as bad as the worst seen, and while lost packets are few, for a worse
 * one: up to `share` of the heaviest weight. */
static ssk_interval interval_of(const measuring *run, moments values, double share)
{
    const counts *total = &run->total;
    const double bound = (double)SSK_MAX(run->mixture.count, 1);
    const double heaviest =
        run->mixture.count && total->packet_errors >= FEW_ERRORS ? total->lost.largest : bound;
    const ssk_fractions sample = {(double)total->packets, values.sum / heaviest,
                                  values.squares / (heaviest * heaviest)};
    const ssk_interval scaled = ssk_interval_of_fractions(
        sample, fmax(values.largest / heaviest,
                     share < 1 ? share / sqrt((double)total->packet_errors + 1) : 1));
    return (ssk_interval){fmin(1, scaled.value * heaviest), fmin(1, scaled.low * heaviest),
                          fmin(1, scaled.high * heaviest)};
}

static ssk_status run_rounds(measuring *run, ssk_measurement *result, ssk_error *error)
{
    const ssk_measure_config *config = run->config;
    const counts *total = &run->total;
    const uint64_t chunk = SSK_MAX(run->chunk, 1);
    result->precise = false;
    while (total->packets < config->packets && !result->precise) {
        const size_t grown =
            config->precision > 0 ? FIRST_ROUND + total->packets / chunk / 8 : LARGEST_ROUND;
        const size_t left = (config->packets - total->packets - 1) / chunk + 1;
        const size_t chunks = SSK_MIN(SSK_MIN(grown, LARGEST_ROUND), left);
        SSK_TRY(
            ssk_parallel_for(SSK_MIN(config->jobs, SSK_MAX_JOBS), chunks, run_chunk, run, error));
        for (size_t i = 0; i < chunks; i++) {
            add_counts(&run->total, &run->round[i]);
        }
        result->per = interval_of(run, total->lost, 1);
        if (config->precision > 0) {
            const ssk_interval per = result->per;
            const double reached = fmax(per.high - per.value, per.value - per.low) / per.value;
            result->precise = reached <= config->precision;
            run->expected = fmin((double)config->packets,
                                 (double)total->packets * pow(reached / config->precision, 2));
        }
    }
    result->precise |= config->precision == 0;
    result->packets = total->packets;
    result->packet_errors = total->packet_errors;
    result->bit_errors = total->bit_errors;
    result->ber = interval_of(run, total->wrong, 0.5);
    if (config->link.fidelity == SSK_FIDELITY_MIESM && config->format.code != SSK_CODE_NONE) {
        result->ber = (ssk_interval){NAN, NAN, NAN};
    }
    return SSK_OK;
}

/* An estimator gives its theory for a frame that it has just received. */
static ssk_status find_mse_theory(ssk_link *link, const ssk_measure_config *config, double *mse,
                                  ssk_error *error)
{
    const ssk_reception reception = ssk_measure_packet(config, 0);
    ssk_estimator_stage *estimator = &link->chain.demodulator.estimator;
    ssk_outcome outcome;
    if (!config->has_interferer && estimator->ops->expected_error) {
        SSK_TRY(ssk_link_receive(link, &reception, &outcome, error));
        *mse = estimator->ops->expected_error(estimator, config->link.frequency_offset);
    }
    return SSK_OK;
}

/* Importance sampling needs no weights here: the error of least squares does not depend on the
 * fade. */
static ssk_status report_mse(const measuring *run, ssk_measurement *result, ssk_error *error)
{
    const ssk_measure_config *config = run->config;
    result->mse = result->mse_theory = NAN;
    if (draws_estimates(config)) {
        const ssk_layout layout = ssk_format_layout(&config->format, config->bytes);
        const double paths = (double)(layout.antennas * config->link.nr);
        result->mse = run->total.estimation_error /
                      ((double)run->total.packets * (double)layout.data * paths);
        return find_mse_theory(run->links[0], config, &result->mse_theory, error);
    }
    if (config->link.fidelity != SSK_FIDELITY_ABEP && !ssk_format_is_noncoherent(&config->format)) {
        result->mse = result->mse_theory = 0;
    }
    return SSK_OK;
}

static bool has_the_papers_receiver(const ssk_measure_config *config)
{
    const bool least_squares =
        config->link.estimator == SSK_ESTIMATOR_LS && !config->link.custom_estimator;
    return (least_squares || !ssk_format_estimates(&config->format)) &&
           !config->link.custom_detector && config->link.frequency_offset == 0 &&
           !ssk_format_is_noncoherent(&config->format);
}

static bool can_sample_by_importance(const ssk_measure_config *config)
{
    return ssk_scheme_params_of(&config->format, 1).ops->error_events &&
           has_the_papers_receiver(config) && config->format.code == SSK_CODE_NONE &&
           ssk_fading_is_iid_rayleigh(&config->link.fading) && !config->motion.continuous &&
           !config->has_interferer && config->link.fidelity != SSK_FIDELITY_ABEP &&
           config->snr_db <= HIGHEST_IMPORTANCE_DB;
}

static ssk_status choose_sampling(const ssk_measure_config *config, ssk_sampling *sampling,
                                  ssk_error *error)
{
    *sampling =
        config->sampling == SSK_SAMPLING_IMPORTANCE ? SSK_SAMPLING_IMPORTANCE : SSK_SAMPLING_PLAIN;
    if (*sampling == SSK_SAMPLING_IMPORTANCE && !can_sample_by_importance(config)) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "importance sampling needs independent Rayleigh paths, no doppler, no "
            "frequency offset, no interferer, no code, the estimator ls, the detector ml, "
            "a fidelity that draws channels, a scheme with a closed form, and at most %d dB",
            HIGHEST_IMPORTANCE_DB);
    }
    if (config->sampling != SSK_SAMPLING_AUTO || config->precision == 0 ||
        !can_sample_by_importance(config)) {
        return SSK_OK;
    }
    ssk_analysis *analysis = NULL;
    ssk_abep abep = {.value = 1};
    SSK_TRY(ssk_analysis_create(&config->format, config->link.nr, &config->link.fading, &analysis,
                                error));
    const ssk_status status = ssk_analysis_abep(analysis, config->snr_db, &abep, error);
    ssk_analysis_destroy(analysis);
    *sampling = abep.value * 8 * (double)config->bytes < RARE ? SSK_SAMPLING_IMPORTANCE
                                                              : SSK_SAMPLING_PLAIN;
    return status;
}

/* Destroy the link even if this fails. */
static ssk_status check_config(const ssk_measure_config *config, ssk_link **link,
                               ssk_sampling *sampling, ssk_error *error)
{
    if (config->packets < 1 || !(config->precision >= 0) ||
        !(fabs(config->snr_db) <= SSK_MAX_SNR_DB)) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "a measurement needs a packet, a precision of at least 0, and an SNR within "
            "%d dB of 0",
            SSK_MAX_SNR_DB);
    }
    if (config->has_interferer &&
        !(fabs(config->sir_db) <= SSK_MAX_SNR_DB && isfinite(config->interferer_offset))) {
        return SSK_FAIL(error, SSK_INVALID,
                        "an interferer needs an SIR within %d dB of 0, and a finite offset",
                        SSK_MAX_SNR_DB);
    }
    if (config->link.fading.angles == SSK_ANGLES_GEOMETRY) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a link alone has no geometry; give the measurement fixed angles");
    }
    if ((unsigned)config->sampling > SSK_SAMPLING_IMPORTANCE) {
        return SSK_FAIL(error, SSK_INVALID, "unknown sampling");
    }
    SSK_TRY(open_link(config, link, error));
    return choose_sampling(config, sampling, error);
}

ssk_status ssk_measure_check(const ssk_measure_config *config, ssk_sampling *sampling,
                             ssk_error *error)
{
    ssk_link *link = NULL;
    const ssk_status status = check_config(config, &link, sampling, error);
    ssk_link_destroy(link);
    return status;
}

static ssk_status measure(measuring *run, ssk_measurement *measurement, ssk_error *error)
{
    const ssk_measure_config *config = run->config;
    SSK_TRY(check_config(config, &run->links[0], &measurement->sampling, error));
    const ssk_layout layout = ssk_format_layout(&config->format, config->bytes);
    const size_t cost_per_symbol = (config->link.fidelity == SSK_FIDELITY_WAVEFORM ? 16 : 1) *
                                   ssk_divide_up(layout.antennas * config->link.nr, 8);
    if (measurement->sampling == SSK_SAMPLING_IMPORTANCE) {
        run->mixture =
            ssk_fade_mixture_of(&config->format, config->link.nr, ssk_db_to_lin(config->snr_db));
    }
    run->chunk = ssk_divide_up(CHUNK_SYMBOLS, cost_per_symbol * (layout.symbols + 64));
    run->expected = (double)config->packets;
    SSK_TRY(run_rounds(run, measurement, error));
    return report_mse(run, measurement, error);
}

ssk_status ssk_measure(const ssk_measure_config *config, ssk_measurement *measurement,
                       ssk_error *error)
{
    measuring *run = calloc(1, sizeof *run);
    if (!run) {
        return SSK_FAIL_MEMORY(error);
    }
    run->config = config;
    const ssk_status status = measure(run, measurement, error);
    for (size_t i = 0; i < SSK_MAX_JOBS; i++) {
        ssk_link_destroy(run->links[i]);
    }
    free(run);
    return status;
}
