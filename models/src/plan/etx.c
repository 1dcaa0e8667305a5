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
 * line of sight is rounded. The grid grows manyfold where the shifts or the lines of sight differ
 * from link to link. Then the probes stop early where more would hardly change a route. */
#include "plan/etx.h"

#include "probe.h"
#include "radio/goodput.h"

#include <ssk/core/units.h>

#include <stdlib.h>

#define PROBES 512
/* Probes that may stop early do so after a multiple of this many, */
#define PROBE_BATCH 64
/* once the ETX is known to this share, which all of them give where 6 in 10 arrive, */
#define ETX_ERROR 0.036
/* or is above this, where a relay is nearly always better. */
#define POOR_ETX 4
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
/* or to every so many of them where nodes move, as it then turns within an epoch anyway; */
#define MOVING_PHASE_STRIDE 4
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

static uint64_t key_of(const ssk_plan *plan, const probe *frame)
{
    uint64_t key = plan->steady_doppler_hz == SSK_DOPPLER_FROM_SPEED;
    key = (key * SSK_MAX_RADIOS + frame->sender) * SSK_MAX_RADIOS + frame->receiver;
    key = (key * SSK_MAX_MODES + frame->mode) * (ACKNOWLEDGEMENT + 1) + frame->size_class;
    key = key * (2 * SNR_LIMIT_DB + 2) + (uint64_t)(frame->snr_db + SNR_LIMIT_DB);
    key = key * (DOPPLER_STEPS + 1) + (uint64_t)frame->doppler_step;
    key = (key * PHASE_STEPS + frame->departure_step) * PHASE_STEPS + frame->arrival_step;
    return key * (MOST_TURN_STEPS + 1) + frame->turn_step;
}

static size_t bytes_of(const ssk_etx_meter *meter, size_t size_class)
{
    const ssk_mac_config *mac = &meter->plan->network.mac;
    if (size_class == ACKNOWLEDGEMENT) {
        return mac->ack_bytes;
    }
    return mac->header_bytes + meter->payload_bytes[size_class];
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

static unsigned phase_step_of(const ssk_plan *plan, double sine)
{
    const ssk_fading *fading = &plan->network.fading;
    const unsigned stride = plan->top_speed > 0 ? MOVING_PHASE_STRIDE : 1;
    const long long steps = llround(fmod(fading->spacing * sine, 1) * PHASE_STEPS / stride);
    return (unsigned)steps * stride % PHASE_STEPS;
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
static void round_line_of_sight(const ssk_etx_meter *meter, size_t from, size_t to, probe *frame)
{
    const ssk_plan *plan = meter->plan;
    const ssk_fading *fading = &plan->network.fading;
    const int64_t middle_ns = meter->from_ns + (meter->until_ns - meter->from_ns) / 2;
    const ssk_line_of_sight sight = ssk_plan_line_of_sight(plan, from, to, middle_ns);
    if (fading->angles == SSK_ANGLES_GEOMETRY) {
        frame->departure_step = phase_step_of(plan, sight.departure_sin);
        /* Without correlation at the receiver, no error depends on the angle of arrival. */
        if (fading->rho_rx != 0 || fading->rx_correlation.values) {
            frame->arrival_step = phase_step_of(plan, sight.arrival_sin);
        }
    }
    if (sight.doppler != 0) {
        const double largest =
            ssk_plan_clarke_shift_hz(plan, ssk_plan_speeds(plan, from, to, middle_ns)) /
            plan->network.radios->symbol_rate_hz;
        frame->turn_step =
            (unsigned)lround(fmin(fabsf(sight.doppler) / largest * TURN_STEPS, MOST_TURN_STEPS));
    }
}

/* Of n probes, k have arrived. The relative standard error of n / k is sqrt((n - k) / (n k)). */
static bool are_enough(const ssk_plan *plan, uint64_t n, uint64_t k)
{
    const bool may_stop_early = plan->steady_doppler_hz == SSK_DOPPLER_FROM_SPEED ||
                                plan->network.fading.angles == SSK_ANGLES_GEOMETRY;
    if (!may_stop_early || n == 0 || n % PROBE_BATCH != 0 || n == PROBES) {
        return n == PROBES;
    }
    return (double)(n - k) <= ETX_ERROR * ETX_ERROR * (double)(n * k) || POOR_ETX * k < n;
}

/* Gives the share that arrive, in units of 1 / PROBES. */
static ssk_status send_probes(const ssk_etx_meter *meter, const probe *frame, uint64_t *successes,
                              ssk_error *error)
{
    ssk_plan *plan = meter->plan;
    ssk_link *link = NULL;
    const ssk_link_config config =
        ssk_probe_link(&plan->network.radios[frame->receiver], &plan->network.fading);
    /* The lower keys are those of the links for the run's own frames. */
    SSK_TRY(
        ssk_link_cache_find(plan->links, SSK_MAX_RADIOS + frame->receiver, &config, &link, error));
    const ssk_radio_config *sender = &plan->network.radios[frame->sender];
    const ssk_format format = format_of(plan, frame);
    ssk_reception reception = ssk_probe(sender, &format, bytes_of(meter, frame->size_class),
                                        ssk_db_to_lin(frame->snr_db));
    reception.frame.motion = motion_of(plan, frame->doppler_step);
    reception.frame.line_of_sight = (ssk_line_of_sight){
        .departure_sin = sine_of_step(&plan->network.fading, frame->departure_step),
        .arrival_sin = sine_of_step(&plan->network.fading, frame->arrival_step),
        .doppler = (float)fmin(reception.frame.motion.doppler * frame->turn_step / TURN_STEPS,
                               SSK_MAX_DOPPLER)};
    uint64_t sent = 0;
    uint64_t arrived = 0;
    while (!are_enough(plan, sent, arrived)) {
        ssk_outcome outcome;
        reception.frame.sender = sent++;
        SSK_TRY(ssk_plan_poll(plan, error));
        SSK_TRY(ssk_link_receive(link, &reception, &outcome, error));
        arrived += outcome.bit_errors == 0;
    }
    *successes = (arrived * PROBES + sent / 2) / sent;
    return SSK_OK;
}

/* Whether a frozen channel would serve as well, which spares this point of the grid its probes. */
static bool stands_still_for(const ssk_etx_meter *meter, const probe *frame)
{
    const ssk_format format = format_of(meter->plan, frame);
    const size_t bytes = bytes_of(meter, frame->size_class);
    const double doppler = doppler_of_step(frame->doppler_step);
    double loss_db = 0;
    ssk_doppler_matters(&format, bytes, ssk_db_to_lin(frame->snr_db), doppler, &loss_db);
    return loss_db <= NEGLIGIBLE_AGEING_DB &&
           doppler * (double)ssk_format_layout(&format, bytes).symbols <= NEGLIGIBLE_CYCLES;
}

static ssk_status successes_at_grid_point(const ssk_etx_meter *meter, const probe *frame,
                                          uint64_t *successes, ssk_error *error)
{
    ssk_map *known = &meter->plan->links->measurements;
    const uint64_t key = key_of(meter->plan, frame);
    *successes = ssk_map_get(known, key);
    if (*successes > 0) {
        --*successes;
        return SSK_OK;
    }
    if (frame->doppler_step > 0 && stands_still_for(meter, frame)) {
        probe frozen = *frame;
        frozen.doppler_step = 0;
        frozen.turn_step = 0;
        SSK_TRY(successes_at_grid_point(meter, &frozen, successes, error));
    } else {
        SSK_TRY(send_probes(meter, frame, successes, error));
    }
    return ssk_map_set(known, key, *successes + 1, error);
}

static ssk_status interpolate_snr(const ssk_etx_meter *meter, probe *frame, double snr_db,
                                  double *chance, ssk_error *error)
{
    uint64_t below = 0;
    uint64_t above = 0;
    frame->snr_db = (int)(snr_db + SNR_LIMIT_DB) - SNR_LIMIT_DB;
    const double share = snr_db - frame->snr_db;
    SSK_TRY(successes_at_grid_point(meter, frame, &below, error));
    frame->snr_db++;
    SSK_TRY(successes_at_grid_point(meter, frame, &above, error));
    *chance = ((double)below + ((double)above - (double)below) * share) / PROBES;
    return SSK_OK;
}

/* `doppler` is in cycles per symbol. */
static ssk_status interpolate_doppler(const ssk_etx_meter *meter, probe *frame, double snr_db,
                                      double doppler, double *chance, ssk_error *error)
{
    const double unbounded = DOPPLER_STEPS + 2 * log2(doppler / SSK_MAX_DOPPLER);
    const double steps = SSK_MAX(0, SSK_MIN(unbounded, DOPPLER_STEPS));
    frame->doppler_step = SSK_MIN((int)steps, DOPPLER_STEPS - 1);
    const double share = steps - frame->doppler_step;
    double slower = 0;
    double faster = 0;
    SSK_TRY(interpolate_snr(meter, frame, snr_db, &slower, error));
    frame->doppler_step++;
    SSK_TRY(interpolate_snr(meter, frame, snr_db, &faster, error));
    *chance = slower + (faster - slower) * share;
    return SSK_OK;
}

/* The chance that one frame arrives. */
static ssk_status frame_success(const ssk_etx_meter *meter, size_t from, size_t to, size_t mode,
                                size_t size_class, double *chance, ssk_error *error)
{
    const ssk_plan *plan = meter->plan;
    const ssk_node_view *sender = &meter->nodes[from];
    const ssk_node_view *receiver = &meter->nodes[to];
    const double snr = ssk_plan_mean_snr(plan, from, to, sender->point, receiver->point);
    if (snr < ssk_plan_class_of(plan, to)->lock_lin) {
        *chance = 0;
        return SSK_OK;
    }
    const double unbounded_db = log(snr) * (10 / M_LN10);
    const double snr_db = SSK_MIN(unbounded_db, SNR_LIMIT_DB);
    probe frame = {.sender = plan->nodes[from].radio,
                   .receiver = plan->nodes[to].radio,
                   .mode = mode,
                   .size_class = size_class};
    if (plan->line_of_sight_matters) {
        round_line_of_sight(meter, from, to, &frame);
    }
    if (plan->steady_doppler_hz != SSK_DOPPLER_FROM_SPEED) {
        return interpolate_snr(meter, &frame, snr_db, chance, error);
    }
    const double shift_hz =
        ssk_plan_clarke_shift_hz(plan, (ssk_ends){sender->speed, receiver->speed});
    return interpolate_doppler(meter, &frame, snr_db,
                               shift_hz / plan->network.radios->symbol_rate_hz, chance, error);
}

/* A timeout that the user chose may be over before this link's acknowledgement is. */
static bool ack_comes_late(const ssk_etx_meter *meter, size_t from, size_t to, size_t mode)
{
    const ssk_plan *plan = meter->plan;
    const ssk_mac_config *mac = &plan->network.mac;
    if (!plan->has_given_timeout) {
        return false;
    }
    const double distance_m =
        sqrt(ssk_squared_distance(meter->nodes[from].point, meter->nodes[to].point));
    const int64_t round_trip_ns = 2 * ssk_seconds_to_ns(distance_m / SSK_LIGHT_M_PER_S);
    const int64_t ack_ns =
        ssk_ack_airtime_ns(&plan->network.radios[plan->nodes[from].radio], mode,
                           &plan->network.radios[plan->nodes[to].radio], mac->ack_bytes);
    return mac->turnaround_ns + ack_ns + round_trip_ns > mac->ack_timeout_ns;
}

static ssk_status etx_in_mode(const ssk_etx_meter *meter, size_t from, size_t to, size_t mode,
                              size_t size_class, double limit, double *etx, ssk_error *error)
{
    const size_t retries = meter->plan->network.mac.retries;
    double forward = 0;
    double reverse = 1;
    SSK_TRY(frame_success(meter, from, to, mode, size_class, &forward, error));
    limit = SSK_MIN(limit, PROBES);
    if (retries > 0 && forward * limit >= 1) {
        SSK_TRY(frame_success(meter, to, from, mode, ACKNOWLEDGEMENT, &reverse, error));
    }
    *etx = INFINITY;
    if (forward * reverse * limit >= 1) {
        *etx = 1 / (forward * reverse);
        if (retries > 0 && ack_comes_late(meter, from, to, mode)) {
            /* The sender then makes every attempt, whatever arrives. */
            *etx = fmax(*etx, (double)retries + 1);
        }
    }
    return SSK_OK;
}

/* What a transmission in each of a radio's modes counts for. */
static ssk_status find_weights(ssk_etx_meter *meter, size_t radio_class, size_t size_class,
                               const double **weights, ssk_error *error)
{
    const ssk_radio_config *radio = &meter->plan->network.radios[radio_class];
    const ssk_mac_config *mac = &meter->plan->network.mac;
    const uint64_t key = ssk_pair_key(radio_class, size_class);
    if (ssk_map_get(&meter->weight_places, key) == 0) {
        const size_t first = meter->weight_count;
        SSK_TRY(
            SSK_RESERVE(meter->weights, meter->weight_capacity, first + radio->mode_count, error));
        SSK_TRY(ssk_map_set(&meter->weight_places, key, first + 1, error));
        const bool slotted = ssk_mac_properties_of(mac).slotted;
        double shortest = INFINITY;
        for (size_t mode = 0; mode < radio->mode_count; mode++) {
            const double length =
                slotted ? 1 : ssk_exchange_ns(radio, mode, bytes_of(meter, size_class), radio, mac);
            meter->weights[meter->weight_count++] = length;
            shortest = fmin(shortest, length);
        }
        for (size_t at = first; at < meter->weight_count; at++) {
            meter->weights[at] /= shortest;
        }
    }
    *weights = &meter->weights[ssk_map_get(&meter->weight_places, key) - 1];
    return SSK_OK;
}

static const ssk_node_view *view_of(ssk_etx_meter *meter, size_t node)
{
    const ssk_plan *plan = meter->plan;
    if (meter->nodes[node].epoch != meter->epoch) {
        meter->nodes[node] =
            (ssk_node_view){meter->epoch, ssk_plan_position(plan, node, meter->from_ns),
                            ssk_plan_mean_speed(plan, node, meter->from_ns, meter->until_ns),
                            ssk_plan_is_present(plan, node, meter->from_ns)};
    }
    return &meter->nodes[node];
}

ssk_status ssk_link_etx(ssk_etx_meter *meter, size_t from, size_t to, size_t size_class,
                        double limit, double *etx, ssk_error *error)
{
    const ssk_plan *plan = meter->plan;
    const ssk_node_view *sender = view_of(meter, from);
    const ssk_node_view *receiver = view_of(meter, to);
    *etx = INFINITY;
    if (!sender->is_present || !receiver->is_present ||
        ssk_squared_distance(sender->point, receiver->point) >
            plan->lock_range_m * plan->lock_range_m) {
        return SSK_OK;
    }
    const size_t radio_class = plan->nodes[from].radio;
    const ssk_radio_config *radio = &plan->network.radios[radio_class];
    const bool cannot_learn =
        radio->adaptation == SSK_ADAPTATION_MINSTREL && plan->network.mac.retries == 0;
    if (ssk_radio_data_format_count(radio) == 1 || cannot_learn) {
        return etx_in_mode(meter, from, to, 0, size_class, limit, etx, error);
    }
    const double *weights = NULL;
    SSK_TRY(find_weights(meter, radio_class, size_class, &weights, error));
    /* The fast modes come last as a rule, and spare the others their probes. */
    for (size_t mode = radio->mode_count; mode-- > 0;) {
        const double most = SSK_MIN(limit, *etx) / weights[mode];
        double transmissions = INFINITY;
        if (most >= 1) {
            SSK_TRY(etx_in_mode(meter, from, to, mode, size_class, most, &transmissions, error));
        }
        *etx = SSK_MIN(*etx, weights[mode] * transmissions);
    }
    return SSK_OK;
}
