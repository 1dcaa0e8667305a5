/* A link's expected transmission count,
 *
 *     ETX = 1 / (d_f d_r),
 *
 * where d_f is the chance that a data frame arrives, and d_r that its acknowledgement does (De
 * Couto, Aguayo, Bicket and Morris, "A high-throughput path metric for multi-hop wireless routing",
 * 2003).
 *
 * Each chance is measured by sending probe frames over a link without interference. A probe has all
 * that the real frame will have: the sender's format, the receiver's antennas, the size, the data
 * symbols' SNR, the fading, the Doppler shift and the line of sight. Probes use the block fidelity
 * and a seed of their own, whatever the run uses, so that the choice of fidelity changes no route.
 *
 * Where both ends move, the probes meet Clarke's spectrum of the same RMS spread.
 *
 * A sender with modes takes the one that costs least. There a transmission counts by its length, in
 * units of the sender's shortest; but as one, where all take a slot.
 *
 * To bound the work, they are sent on a grid of SNRs and Doppler shifts, and interpolated. The
 * line of sight is rounded. */
#include "plan/router.h"

#include "probe.h"
#include "radio/goodput.h"

#include <ssk/core/units.h>

#include <stdlib.h>

#define PROBES 512
/* The grid of SNRs is the whole decibels between minus and plus this. */
#define SNR_LIMIT_DB 400
/* The grid of Doppler shifts is 0 at step 0. It rises by half an octave a step from step 1, a shift
 * of 7e-8 symbol rates, to SSK_MAX_DOPPLER at this step. */
#define DOPPLER_STEPS 40

/* Of a frame: what its estimate loses by ageing, and the Doppler cycles that it lasts. */
#define NEGLIGIBLE_AGEING_DB 0.1
#define NEGLIGIBLE_CYCLES 0.04

/* The phase between neighbouring antennas is rounded to so many steps a cycle, */
#define PHASE_STEPS 64
/* and the line of sight's Doppler shift to so many steps of Clarke's largest, */
#define TURN_STEPS 4
/* which it passes by up to sqrt(2) where two nodes meet head on. */
#define MOST_TURN_STEPS 6

/* What tells one measurement from another. */
typedef struct probe {
    size_t sender; /* Radio classes. */
    size_t receiver;
    size_t mode;       /* Of the data frame, also in its acknowledgement. */
    size_t size_class; /* ACKNOWLEDGEMENT for that frame. */
    int snr_db;
    int doppler_step; /* Used only where the shift follows from speed. */
    unsigned departure_step;
    unsigned arrival_step;
    unsigned turn_step;
} probe;

#define ACKNOWLEDGEMENT SSK_MAX_SIZE_CLASSES

static uint64_t key_of(const probe *frame)
{
    uint64_t key = frame->sender * SSK_MAX_RADIOS + frame->receiver;
    key = (key * SSK_MAX_MODES + frame->mode) * (ACKNOWLEDGEMENT + 1) + frame->size_class;
    key = key * (2 * SNR_LIMIT_DB + 2) + (uint64_t)(frame->snr_db + SNR_LIMIT_DB);
    key = key * (DOPPLER_STEPS + 1) + (uint64_t)frame->doppler_step;
    key = (key * PHASE_STEPS + frame->departure_step) * PHASE_STEPS + frame->arrival_step;
    return key * (MOST_TURN_STEPS + 1) + frame->turn_step;
}

static size_t bytes_of(const ssk_plan *plan, size_t size_class)
{
    const ssk_mac_config *mac = &plan->network.mac;
    if (size_class == ACKNOWLEDGEMENT) {
        return mac->ack_bytes;
    }
    return mac->header_bytes + plan->router->payload_bytes[size_class];
}

static ssk_format format_of(const ssk_plan *plan, const probe *frame)
{
    const ssk_radio_config *radios = plan->network.radios;
    if (frame->size_class == ACKNOWLEDGEMENT) {
        return ssk_ack_format_between(&radios[frame->receiver], frame->mode,
                                      &radios[frame->sender]);
    }
    return *ssk_radio_format_at(&radios[frame->sender], frame->mode);
}

/* In cycles per symbol. */
static double doppler_of_step(int step)
{
    return step == 0 ? 0 : SSK_MAX_DOPPLER * exp2((step - DOPPLER_STEPS) / 2.0);
}

static ssk_motion motion_of(const ssk_plan *plan, int doppler_step)
{
    if (plan->steady_doppler_hz == SSK_NO_DOPPLER) {
        return (ssk_motion){.continuous = false};
    }
    const double doppler = plan->steady_doppler_hz == SSK_DOPPLER_FROM_SPEED
                               ? doppler_of_step(doppler_step)
                               : plan->steady_doppler_hz / plan->network.radios->symbol_rate_hz;
    return (ssk_motion){.continuous = true, .doppler = doppler};
}

static unsigned phase_step_of(const ssk_fading *fading, double sine)
{
    return (unsigned)llround(fmod(fading->spacing * sine, 1) * PHASE_STEPS) % PHASE_STEPS;
}

/* The sine nearest to 0 that gives the step's phase. */
static float sine_of_step(const ssk_fading *fading, unsigned step)
{
    if (step == 0) {
        return 0;
    }
    const double cycles = remainder((double)step / PHASE_STEPS, 1);
    return (float)fmax(-1, fmin(cycles / fading->spacing, 1));
}

/* As it is in the middle of the routes' epoch. */
static void round_line_of_sight(const ssk_plan *plan, size_t from, size_t to, probe *frame)
{
    const ssk_fading *fading = &plan->network.fading;
    const ssk_router *router = plan->router;
    if (fading->model != SSK_FADING_RICIAN) {
        return;
    }
    const int64_t middle_ns = router->epoch_ns + (router->epoch_end_ns - router->epoch_ns) / 2;
    const ssk_line_of_sight sight = ssk_plan_line_of_sight(plan, from, to, middle_ns);
    if (fading->angles == SSK_ANGLES_GEOMETRY) {
        frame->departure_step = phase_step_of(fading, sight.departure_sin);
        /* Without correlation at the receiver, no error depends on the angle of arrival. */
        if (fading->rho_rx != 0 || fading->rx_correlation.values) {
            frame->arrival_step = phase_step_of(fading, sight.arrival_sin);
        }
    }
    if (sight.doppler != 0) {
        const double largest = ssk_plan_clarke_shift_hz(plan, from, to, middle_ns, middle_ns) /
                               plan->network.radios->symbol_rate_hz;
        frame->turn_step =
            (unsigned)lround(fmin(fabsf(sight.doppler) / largest * TURN_STEPS, MOST_TURN_STEPS));
    }
}

static ssk_status send_probes(ssk_plan *plan, const probe *frame, uint64_t *successes,
                              ssk_error *error)
{
    ssk_link *link = NULL;
    const ssk_link_config config =
        ssk_probe_link(&plan->network.radios[frame->receiver], &plan->network.fading);
    /* The lower keys are those of the links for the run's own frames. */
    SSK_TRY(
        ssk_link_cache_find(plan->links, SSK_MAX_RADIOS + frame->receiver, &config, &link, error));
    const ssk_radio_config *sender = &plan->network.radios[frame->sender];
    const ssk_format format = format_of(plan, frame);
    ssk_reception reception =
        ssk_probe(sender, &format, bytes_of(plan, frame->size_class), ssk_db_to_lin(frame->snr_db));
    reception.frame.motion = motion_of(plan, frame->doppler_step);
    reception.frame.line_of_sight = (ssk_line_of_sight){
        .departure_sin = sine_of_step(&plan->network.fading, frame->departure_step),
        .arrival_sin = sine_of_step(&plan->network.fading, frame->arrival_step),
        .doppler = (float)fmin(reception.frame.motion.doppler * frame->turn_step / TURN_STEPS,
                               SSK_MAX_DOPPLER)};
    for (uint64_t i = 0; i < PROBES; i++) {
        ssk_outcome outcome;
        reception.frame.sender = i;
        SSK_TRY(ssk_plan_poll(plan, error));
        SSK_TRY(ssk_link_receive(link, &reception, &outcome, error));
        *successes += outcome.bit_errors == 0;
    }
    return SSK_OK;
}

static ssk_status success_at_grid_point(ssk_plan *plan, const probe *frame, double *chance,
                                        ssk_error *error)
{
    ssk_map *known = &plan->links->measurements;
    const uint64_t key = key_of(frame);
    uint64_t successes_plus_1 = ssk_map_get(known, key);
    if (successes_plus_1 == 0) {
        uint64_t successes = 0;
        SSK_TRY(send_probes(plan, frame, &successes, error));
        successes_plus_1 = successes + 1;
        SSK_TRY(ssk_map_set(known, key, successes_plus_1, error));
    }
    *chance = (double)(successes_plus_1 - 1) / PROBES;
    return SSK_OK;
}

static ssk_status interpolate_snr(ssk_plan *plan, probe frame, double snr_db, double *chance,
                                  ssk_error *error)
{
    double below = 0;
    double above = 0;
    frame.snr_db = (int)floor(snr_db);
    SSK_TRY(success_at_grid_point(plan, &frame, &below, error));
    frame.snr_db++;
    SSK_TRY(success_at_grid_point(plan, &frame, &above, error));
    *chance = below + (above - below) * (snr_db - floor(snr_db));
    return SSK_OK;
}

/* `doppler` is in cycles per symbol, and above 0. */
static ssk_status interpolate_doppler(ssk_plan *plan, probe frame, double snr_db, double doppler,
                                      double *chance, ssk_error *error)
{
    const double step = floor(DOPPLER_STEPS + 2 * log2(doppler / SSK_MAX_DOPPLER));
    frame.doppler_step = (int)fmax(0, fmin(step, DOPPLER_STEPS - 1));
    const double low = doppler_of_step(frame.doppler_step);
    const double high = doppler_of_step(frame.doppler_step + 1);
    double slower = 0;
    double faster = 0;
    SSK_TRY(interpolate_snr(plan, frame, snr_db, &slower, error));
    frame.doppler_step++;
    SSK_TRY(interpolate_snr(plan, frame, snr_db, &faster, error));
    *chance = slower + (faster - slower) * fmin((doppler - low) / (high - low), 1);
    return SSK_OK;
}

/* Whether a frozen channel would serve as well, which spares the grid of shifts its probes. */
static bool stands_still_for(const ssk_plan *plan, const probe *frame, double snr_lin,
                             double doppler)
{
    const ssk_format format = format_of(plan, frame);
    const size_t bytes = bytes_of(plan, frame->size_class);
    double loss_db = 0;
    ssk_doppler_matters(&format, bytes, snr_lin, doppler, &loss_db);
    return loss_db <= NEGLIGIBLE_AGEING_DB &&
           doppler * (double)ssk_format_layout(&format, bytes).symbols <= NEGLIGIBLE_CYCLES;
}

/* The chance that one frame arrives. The SNR is that at the start of the routes' epoch, and the
 * Doppler shift is the mean over the epoch, since a node may be at rest just as it starts. */
static ssk_status frame_success(ssk_plan *plan, size_t from, size_t to, size_t mode,
                                size_t size_class, double *chance, ssk_error *error)
{
    const ssk_router *router = plan->router;
    const double snr = ssk_plan_snr_lin(plan, from, to, router->epoch_ns);
    if (snr < ssk_plan_class_of(plan, to)->lock_lin) {
        *chance = 0;
        return SSK_OK;
    }
    const double snr_db = fmin(ssk_lin_to_db(snr), SNR_LIMIT_DB);
    probe frame = {.sender = plan->nodes[from].radio,
                   .receiver = plan->nodes[to].radio,
                   .mode = mode,
                   .size_class = size_class};
    round_line_of_sight(plan, from, to, &frame);
    if (plan->steady_doppler_hz == SSK_DOPPLER_FROM_SPEED) {
        const double doppler =
            ssk_plan_clarke_shift_hz(plan, from, to, router->epoch_ns, router->epoch_end_ns) /
            plan->network.radios->symbol_rate_hz;
        if (!stands_still_for(plan, &frame, snr, doppler)) {
            return interpolate_doppler(plan, frame, snr_db, doppler, chance, error);
        }
        frame.turn_step = 0;
    }
    return interpolate_snr(plan, frame, snr_db, chance, error);
}

/* A timeout that the user chose may be over before this link's acknowledgement is. */
static bool ack_comes_late(const ssk_plan *plan, size_t from, size_t to, size_t mode)
{
    const ssk_mac_config *mac = &plan->network.mac;
    if (!plan->has_given_timeout) {
        return false;
    }
    const double distance_m =
        sqrt(ssk_squared_distance(ssk_plan_position(plan, from, plan->router->epoch_ns),
                                  ssk_plan_position(plan, to, plan->router->epoch_ns)));
    const int64_t round_trip_ns = 2 * ssk_seconds_to_ns(distance_m / SSK_LIGHT_M_PER_S);
    const int64_t ack_ns =
        ssk_ack_airtime_ns(&plan->network.radios[plan->nodes[from].radio], mode,
                           &plan->network.radios[plan->nodes[to].radio], mac->ack_bytes);
    return mac->turnaround_ns + ack_ns + round_trip_ns > mac->ack_timeout_ns;
}

static ssk_status etx_in_mode(ssk_plan *plan, size_t from, size_t to, size_t mode,
                              size_t size_class, double *etx, ssk_error *error)
{
    const size_t retries = plan->network.mac.retries;
    double forward = 0;
    double reverse = 1;
    SSK_TRY(frame_success(plan, from, to, mode, size_class, &forward, error));
    if (retries > 0 && forward > 0) {
        SSK_TRY(frame_success(plan, to, from, mode, ACKNOWLEDGEMENT, &reverse, error));
    }
    *etx = INFINITY;
    if (forward * reverse * PROBES >= 1) {
        *etx = 1 / (forward * reverse);
        if (retries > 0 && ack_comes_late(plan, from, to, mode)) {
            /* The sender then makes every attempt, whatever arrives. */
            *etx = fmax(*etx, (double)retries + 1);
        }
    }
    return SSK_OK;
}

/* What a transmission in each of a radio's modes counts for. */
static ssk_status find_weights(ssk_plan *plan, size_t radio_class, size_t size_class,
                               const double **weights, ssk_error *error)
{
    ssk_mode_weights *known = &plan->router->mode_weights;
    const ssk_radio_config *radio = &plan->network.radios[radio_class];
    const ssk_mac_config *mac = &plan->network.mac;
    const uint64_t key = ssk_pair_key(radio_class, size_class);
    if (ssk_map_get(&known->places, key) == 0) {
        const size_t first = known->count;
        SSK_TRY(SSK_RESERVE(known->values, known->capacity, first + radio->mode_count, error));
        SSK_TRY(ssk_map_set(&known->places, key, first + 1, error));
        const bool slotted = ssk_mac_properties_of(mac).slotted;
        double shortest = INFINITY;
        for (size_t mode = 0; mode < radio->mode_count; mode++) {
            const double length =
                slotted ? 1 : ssk_exchange_ns(radio, mode, bytes_of(plan, size_class), radio, mac);
            known->values[known->count++] = length;
            shortest = fmin(shortest, length);
        }
        for (size_t at = first; at < known->count; at++) {
            known->values[at] /= shortest;
        }
    }
    *weights = &known->values[ssk_map_get(&known->places, key) - 1];
    return SSK_OK;
}

ssk_status ssk_plan_etx(ssk_plan *plan, size_t from, size_t to, size_t size_class, double *etx,
                        ssk_error *error)
{
    *etx = INFINITY;
    if (!ssk_plan_is_present(plan, from, plan->router->epoch_ns) ||
        !ssk_plan_is_present(plan, to, plan->router->epoch_ns)) {
        return SSK_OK;
    }
    const size_t radio_class = plan->nodes[from].radio;
    const ssk_radio_config *radio = &plan->network.radios[radio_class];
    const bool cannot_learn =
        radio->adaptation == SSK_ADAPTATION_MINSTREL && plan->network.mac.retries == 0;
    if (ssk_radio_data_format_count(radio) == 1 || cannot_learn) {
        return etx_in_mode(plan, from, to, 0, size_class, etx, error);
    }
    const double *weights = NULL;
    SSK_TRY(find_weights(plan, radio_class, size_class, &weights, error));
    /* The fast modes come last as a rule, and spare the others their probes. */
    for (size_t mode = radio->mode_count; mode-- > 0;) {
        double transmissions = INFINITY;
        if (weights[mode] < *etx) {
            SSK_TRY(etx_in_mode(plan, from, to, mode, size_class, &transmissions, error));
        }
        *etx = fmin(*etx, weights[mode] * transmissions);
    }
    return SSK_OK;
}
