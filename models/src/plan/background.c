/* The signals under the floor, as noise. A frame meets
 *
 *     (the weak frames on the air during it) x (the mean SNR of a weak frame at its receiver).
 *
 * The first is all frames on the air, less those that the receiver knows one by one. So it is right
 * also where slots or common phases line frames up. The second weighs the weak senders by their
 * measured duty cycles. Over time, that gives the mean sum of duty cycle times SNR.
 *
 * The duty cycles are renewed only at the ends of windows of time. So the order of events within an
 * instant changes nothing, and every engine gets the same sum. */
#include "plan/internal.h"

#include "plan/weak_sum.h"

#include <ssk/core/event_queue.h>

#include <stdlib.h>

#define FIRST_WINDOW_SYMBOLS 16
#define LONGEST_WINDOW_FRAMES 128
#define FORGOTTEN_NS 1e-3

typedef struct node_load {
    double airtime_ns;        /* What came before a renewal counts half after it. */
    uint64_t on_air_at_start; /* The network's `on_air_ns` when its last frame began. */
    double company; /* The mean number of other frames on the air, during its last whole one. */
    ssk_weak_signals received; /* At this node, */
    int64_t received_for_ns;   /* as worked out for this time. */
} node_load;

typedef struct ssk_background {
    node_load *nodes;
    ssk_event_queue ends; /* Of the frames on the air. Each has its sender and its airtime. */
    int64_t now_ns;
    uint64_t on_air_ns; /* The integral of their number until now. It may wrap around. */

    int64_t start_ns; /* Of the open window. Each is as long as all before it, up to a limit. */
    int64_t length_ns;
    int64_t longest_ns;
    size_t *listed; /* The nodes with airtime. */
    size_t listed_count;
    size_t listed_capacity;
    size_t new_frames;  /* Since the last renewal, */
    size_t most_on_air; /* and the most of them at once. */
    int64_t renewed_ns;
    double measured_ns; /* The time in which the airtimes were sent, halved like them. */
    ssk_senders senders;
    double duty_cycle; /* The sum of theirs. */
    bool is_grouped;
} ssk_background;

/* Whether a third node's signal may be under a receiver's floor while a frame arrives. */
static bool may_have_background(const ssk_plan *plan)
{
    const ssk_network *network = &plan->network;
    const ssk_path_loss *loss = &network->path_loss;
    size_t active = 0;
    for (size_t i = 0; i < network->node_count; i++) {
        active += plan->nodes[i].active;
    }
    const double power_mw = ssk_plan_least_power_mw(plan);
    double floor_mw = 0;
    double floor_lin = 0;
    for (size_t i = 0; i < network->radio_count; i++) {
        const ssk_radio_class *radio = &plan->radio_classes[i];
        floor_mw = fmax(floor_mw, radio->floor_lin * radio->noise_mw);
        floor_lin = fmax(floor_lin, radio->floor_lin);
    }
    if (active <= 2 || floor_lin == 0 || ssk_mac_properties_of(&network->mac).takes_turns) {
        return false;
    }
    if (loss->model == SSK_PATH_LOSS_TABLE || loss->shadowing_db > 0) {
        return true;
    }
    if (loss->model == SSK_PATH_LOSS_FIXED) {
        return plan->fixed_snr_lin < floor_lin;
    }
    const double lowest_m = ssk_plan_box(plan, false).low.z;
    const ssk_point near = {0, 0, lowest_m};
    const ssk_point far = {ssk_ns_to_seconds(network->mac.max_delay_ns) * SSK_LIGHT_M_PER_S, 0,
                           lowest_m};
    return power_mw * ssk_path_gain_lin(&plan->path_gain, near, far) < floor_mw;
}

ssk_status ssk_plan_begin_background(ssk_plan *plan, ssk_error *error)
{
    if (plan->background || !may_have_background(plan)) {
        return SSK_OK;
    }
    ssk_background *background = plan->background = calloc(1, sizeof *background);
    if (background) {
        background->nodes = calloc(plan->network.node_count, sizeof *background->nodes);
    }
    if (!background || !background->nodes) {
        return SSK_FAIL_MEMORY(error);
    }
    background->length_ns = FIRST_WINDOW_SYMBOLS * plan->longest.symbol_ns;
    background->longest_ns = LONGEST_WINDOW_FRAMES * plan->longest.frame_ns;
    return SSK_OK;
}

void ssk_background_destroy(ssk_background *background)
{
    if (background) {
        ssk_senders_free(&background->senders);
        ssk_event_queue_free(&background->ends);
        free(background->nodes);
        free(background->listed);
        free(background);
    }
}

static int compare_nodes(const void *a, const void *b)
{
    return (*(const size_t *)a > *(const size_t *)b) - (*(const size_t *)a < *(const size_t *)b);
}

/* Only the duty cycles' ratios enter the mean SNR, but their sizes set how finely the cells are
 * divided. So senders that are seldom on the air, but then together, are scaled up. */
static void allow_for_bursts(ssk_background *background)
{
    const double burst = (double)background->most_on_air / 2;
    if (burst > background->duty_cycle && background->senders.count > 0) {
        for (size_t i = 0; i < background->senders.count; i++) {
            background->senders.loads[i].duty_cycle *= burst / background->duty_cycle;
        }
        background->duty_cycle = burst;
    }
    background->most_on_air = 0;
}

/* Senders that have left, or have long been silent, are taken off the list. */
static ssk_status renew_duty_cycles(ssk_plan *plan, int64_t time_ns, ssk_error *error)
{
    ssk_background *background = plan->background;
    ssk_senders *senders = &background->senders;
    const size_t listed_count = background->listed_count;
    SSK_TRY(SSK_RESERVE(senders->loads, senders->capacity, listed_count, error));
    qsort(background->listed, listed_count, sizeof *background->listed, compare_nodes);
    background->measured_ns =
        background->measured_ns / 2 + (double)(time_ns - background->renewed_ns);
    senders->count = background->listed_count = background->new_frames = 0;
    background->duty_cycle = 0;
    for (size_t i = 0; i < listed_count; i++) {
        const size_t node = background->listed[i];
        node_load *load = &background->nodes[node];
        if (load->airtime_ns < FORGOTTEN_NS || !ssk_plan_is_present(plan, node, time_ns)) {
            load->airtime_ns = 0;
            continue;
        }
        const double duty_cycle = fmin(load->airtime_ns / background->measured_ns, 1);
        senders->loads[senders->count++] =
            (ssk_load){.node = node,
                       .point = ssk_plan_position(plan, node, time_ns),
                       .power_mw = plan->nodes[node].power_mw,
                       .duty_cycle = duty_cycle};
        background->duty_cycle += duty_cycle;
        background->listed[background->listed_count++] = node;
        load->airtime_ns /= 2;
    }
    allow_for_bursts(background);
    background->renewed_ns = time_ns;
    background->is_grouped = false;
    return SSK_OK;
}

/* A renewal waits until half as many frames were sent as there are senders, so that its cost for
 * each frame is bounded. */
static ssk_status close_windows(ssk_plan *plan, int64_t now_ns, ssk_error *error)
{
    ssk_background *background = plan->background;
    while (now_ns - background->start_ns >= background->length_ns) {
        const bool renews =
            background->new_frames > 0 && 2 * background->new_frames >= background->listed_count;
        const bool skips = !renews && background->length_ns == background->longest_ns;
        const int64_t windows = skips ? (now_ns - background->start_ns) / background->length_ns : 1;
        background->start_ns += windows * background->length_ns;
        background->length_ns = SSK_MIN(background->start_ns, background->longest_ns);
        if (renews) {
            SSK_TRY(renew_duty_cycles(plan, background->start_ns, error));
        }
    }
    return SSK_OK;
}

static void integrate_until(ssk_background *background, int64_t time_ns)
{
    background->on_air_ns += background->ends.count * (uint64_t)(time_ns - background->now_ns);
    background->now_ns = time_ns;
}

static ssk_status advance_to(ssk_plan *plan, int64_t now_ns, ssk_error *error)
{
    ssk_background *background = plan->background;
    while (background->ends.count > 0 && background->ends.heap->time_ns <= now_ns) {
        ssk_event end;
        integrate_until(background, background->ends.heap->time_ns);
        ssk_event_queue_pop(&background->ends, &end);
        node_load *load = &background->nodes[end.subject];
        load->company =
            (double)(background->on_air_ns - load->on_air_at_start) / (double)end.detail - 1;
    }
    integrate_until(background, now_ns);
    return close_windows(plan, now_ns, error);
}

ssk_status ssk_plan_note_frame(ssk_plan *plan, size_t node, const ssk_frame *frame,
                               ssk_error *error)
{
    ssk_background *background = plan->background;
    if (!background) {
        return SSK_OK;
    }
    SSK_TRY(advance_to(plan, frame->sent_ns, error));
    node_load *load = &background->nodes[node];
    if (load->airtime_ns == 0) {
        SSK_TRY(SSK_RESERVE(background->listed, background->listed_capacity,
                            background->listed_count + 1, error));
        background->listed[background->listed_count++] = node;
    }
    load->airtime_ns += (double)frame->airtime_ns;
    load->on_air_at_start = background->on_air_ns;
    background->new_frames++;
    background->most_on_air = SSK_MAX(background->most_on_air, background->ends.count + 1);
    return ssk_event_queue_push(&background->ends,
                                (ssk_event){.time_ns = frame->sent_ns + frame->airtime_ns,
                                            .subject = (uint32_t)node,
                                            .detail = (uint64_t)frame->airtime_ns},
                                error);
}

static void add_row(ssk_plan *plan, const double *duty_cycles, size_t from, size_t to)
{
    const ssk_load load = {.node = from, .duty_cycle = duty_cycles[from]};
    if (load.duty_cycle > 0 && from != to) {
        ssk_weak_signals_add(&plan->background->nodes[to].received, plan, &load, to, load.point);
    }
}

/* A table lists all pairs that have a link, so one pass gives every node its sum. */
static ssk_status sum_table(ssk_plan *plan, ssk_error *error)
{
    ssk_background *background = plan->background;
    const ssk_path_loss *loss = &plan->network.path_loss;
    double *duty_cycles = calloc(plan->network.node_count, sizeof *duty_cycles);
    if (!duty_cycles) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < background->senders.count; i++) {
        duty_cycles[background->senders.loads[i].node] = background->senders.loads[i].duty_cycle;
    }
    for (size_t node = 0; node < plan->network.node_count; node++) {
        background->nodes[node].received =
            (ssk_weak_signals){.others_duty_cycle = duty_cycles[node]};
    }
    for (size_t i = 0; i < loss->table_count; i++) {
        const ssk_pair_loss *row = &loss->table[i];
        if (ssk_map_get(&plan->loss_rows, ssk_pair_key(row->from, row->to)) == i + 1) {
            add_row(plan, duty_cycles, row->from, row->to);
            if (!ssk_map_get(&plan->loss_rows, ssk_pair_key(row->to, row->from))) {
                add_row(plan, duty_cycles, row->to, row->from);
            }
        }
    }
    free(duty_cycles);
    return SSK_OK;
}

static ssk_status find_mean_snr(ssk_plan *plan, size_t node, double *snr_lin, ssk_error *error)
{
    ssk_background *background = plan->background;
    const bool by_table = plan->network.path_loss.model == SSK_PATH_LOSS_TABLE;
    if (!background->is_grouped) {
        SSK_TRY(by_table ? sum_table(plan, error)
                         : ssk_senders_group(&background->senders, plan, error));
        background->is_grouped = true;
    }
    node_load *load = &background->nodes[node];
    const int64_t time_ns =
        plan->nodes[node].course.count ? background->start_ns : background->renewed_ns;
    if (!by_table && load->received_for_ns != time_ns) {
        load->received_for_ns = time_ns;
        load->received =
            ssk_weak_sum(&background->senders, plan, node, ssk_plan_position(plan, node, time_ns));
    }
    const double weak_duty_cycle = background->duty_cycle - load->received.others_duty_cycle;
    *snr_lin = weak_duty_cycle > 1e-9 * background->duty_cycle
                   ? load->received.sum_lin / weak_duty_cycle
                   : 0;
    return SSK_OK;
}

ssk_status ssk_plan_background(ssk_plan *plan, size_t node, int64_t now_ns, const ssk_frame *frame,
                               double known_frames, double *background_lin, ssk_error *error)
{
    *background_lin = 0;
    if (!plan->background) {
        return SSK_OK;
    }
    SSK_TRY(advance_to(plan, now_ns, error));
    const size_t sender = ssk_plan_node(plan, frame->from);
    const double weak_frames = sender < plan->network.node_count
                                   ? plan->background->nodes[sender].company - known_frames
                                   : 0;
    if (weak_frames > 0) {
        SSK_TRY(find_mean_snr(plan, node, background_lin, error));
        *background_lin *= weak_frames;
    }
    return SSK_OK;
}
