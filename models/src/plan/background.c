/* The signals under the floor, as noise. Each sender counts by its duty cycle, which is measured:
 * retries, relaying, acknowledgements and backoff all change it.
 *
 * Time is cut into windows, and a receiver meets the duty cycles of the last whole one. So the
 * order of events within an instant changes nothing, and every engine gets the same sum. Each
 * window is as long as all before it, up to a limit, so that a run has a figure from its first
 * frames on. */
#include "plan/internal.h"

#include "plan/weak_sum.h"

#include <ssk/core/units.h>

#include <stdlib.h>

#define FIRST_WINDOW_SYMBOLS 16
#define LONGEST_WINDOW_FRAMES 128

typedef struct node_load {
    double airtime_ns;    /* In the open window and beyond, at the power of a data symbol. */
    int64_t end_ns;       /* Of its last frame, */
    double boost;         /* and that frame's mean power over a data symbol's. */
    double received;      /* Its own background, */
    int64_t valid_for_ns; /* from the window that ended then. */
} node_load;

typedef struct ssk_background {
    node_load *nodes;
    int64_t start_ns; /* Of the open window. */
    int64_t length_ns;
    int64_t longest_ns;
    size_t *listed; /* The nodes with airtime in it. */
    size_t listed_count;
    size_t listed_capacity;
    int64_t frames; /* All that were noted, */
    int64_t airtime_ns;
    ssk_senders senders; /* Of the last whole window. */
    bool is_grouped;
} ssk_background;

static bool has_weak_row(const ssk_plan *plan)
{
    const ssk_path_loss *loss = &plan->network.path_loss;
    const ssk_point nowhere = {0, 0, 0};
    for (const ssk_pair_loss *row = loss->table; row < loss->table + loss->table_count; row++) {
        if (ssk_weak_snr(plan, row->from, nowhere, row->to, nowhere) > 0 ||
            ssk_weak_snr(plan, row->to, nowhere, row->from, nowhere) > 0) {
            return true;
        }
    }
    return false;
}

/* Whether a third node's signal may be under a receiver's floor while a frame arrives. */
static bool may_have_background(const ssk_plan *plan)
{
    const ssk_network *network = &plan->network;
    const ssk_path_loss *loss = &network->path_loss;
    size_t active = 0;
    double lowest_m = INFINITY;
    for (size_t i = 0; i < network->node_count; i++) {
        const ssk_node_state *node = &plan->nodes[i];
        active += node->active;
        lowest_m = fmin(lowest_m, node->position.z);
        for (size_t j = 0; j < node->course.count; j++) {
            lowest_m = fmin(lowest_m, node->course.waypoints[j].point.z);
        }
    }
    const double power_mw = ssk_plan_least_power_mw(plan);
    double floor_mw = 0;
    double floor_lin = 0;
    for (size_t i = 0; i < network->radio_count; i++) {
        const ssk_radio_class *radio = &plan->radio_classes[i];
        floor_mw = fmax(floor_mw, radio->floor_lin * radio->noise_mw);
        floor_lin = fmax(floor_lin, radio->floor_lin);
    }
    if (active <= 2 || floor_lin == 0 || network->mac.type == SSK_MAC_TDMA) {
        return false;
    }
    if (loss->model == SSK_PATH_LOSS_TABLE) {
        return has_weak_row(plan);
    }
    if (loss->shadowing_db > 0 || loss->model == SSK_PATH_LOSS_FIXED) {
        return loss->shadowing_db > 0 || ssk_db_to_lin(loss->snr_db) < floor_lin;
    }
    const ssk_point near = {0, 0, lowest_m};
    const ssk_point far = {ssk_ns_to_seconds(network->mac.max_delay_ns) * SSK_LIGHT_M_PER_S, 0,
                           lowest_m};
    return power_mw * ssk_path_gain_lin(loss, network->radios->frequency_hz, near, far) < floor_mw;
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
    const bool slotted = plan->network.mac.type == SSK_MAC_SLOTTED_ALOHA;
    background->length_ns = FIRST_WINDOW_SYMBOLS * plan->longest.symbol_ns;
    background->longest_ns =
        LONGEST_WINDOW_FRAMES * (slotted ? plan->network.mac.slot_ns : plan->longest.frame_ns);
    return SSK_OK;
}

void ssk_background_destroy(ssk_background *background)
{
    if (background) {
        ssk_senders_free(&background->senders);
        free(background->nodes);
        free(background->listed);
        free(background);
    }
}

/* Slots line frames up. A frame then meets another sender in the share of the slots that it uses,
 * which is more than its share of the time. */
static double slot_gain(const ssk_plan *plan)
{
    const ssk_background *background = plan->background;
    if (plan->network.mac.type != SSK_MAC_SLOTTED_ALOHA) {
        return 1;
    }
    return (double)plan->network.mac.slot_ns * (double)background->frames /
           (double)background->airtime_ns;
}

static int compare_nodes(const void *a, const void *b)
{
    return (*(const size_t *)a > *(const size_t *)b) - (*(const size_t *)a < *(const size_t *)b);
}

/* A frame that is still on the air counts with its rest in the next window. */
static ssk_status close_window(ssk_plan *plan, ssk_error *error)
{
    ssk_background *background = plan->background;
    ssk_senders *senders = &background->senders;
    const int64_t end_ns = background->start_ns + background->length_ns;
    const size_t listed_count = background->listed_count;
    SSK_TRY(SSK_RESERVE(senders->loads, senders->capacity, listed_count, error));
    if (listed_count > 0) {
        qsort(background->listed, listed_count, sizeof *background->listed, compare_nodes);
    }
    senders->count = background->listed_count = 0;
    for (size_t i = 0; i < listed_count; i++) {
        const size_t node = background->listed[i];
        node_load *load = &background->nodes[node];
        const double rest_ns = load->boost * (double)SSK_MAX(0, load->end_ns - end_ns);
        const double share = (load->airtime_ns - rest_ns) / (double)background->length_ns;
        if (share > 0) {
            senders->loads[senders->count++] =
                (ssk_load){.node = node,
                           .point = ssk_plan_position(plan, node, end_ns),
                           .power_mw = plan->nodes[node].power_mw,
                           .duty_cycle = fmin(share * slot_gain(plan), fmax(share, load->boost))};
        }
        load->airtime_ns = rest_ns;
        if (rest_ns > 0) {
            background->listed[background->listed_count++] = node;
        }
    }
    background->is_grouped = false;
    background->start_ns = end_ns;
    background->length_ns = SSK_MIN(end_ns, background->longest_ns);
    return SSK_OK;
}

static ssk_status advance_to(ssk_plan *plan, size_t node, int64_t now_ns, ssk_error *error)
{
    ssk_background *background = plan->background;
    if (node >= plan->network.node_count || now_ns < background->start_ns ||
        now_ns >= SSK_NEVER_NS) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "the background needs a node of the network, and a clock that runs forward");
    }
    while (now_ns - background->start_ns >= background->length_ns) {
        if (background->listed_count == 0 && background->length_ns == background->longest_ns) {
            const int64_t idle = (now_ns - background->start_ns) / background->length_ns;
            background->start_ns += (idle - 1) * background->length_ns;
        }
        SSK_TRY(close_window(plan, error));
    }
    return SSK_OK;
}

/* Boosted pilots raise a frame's mean power, unless that is fixed. */
static double boost_of(const ssk_frame *frame)
{
    if (!frame->format || frame->format->pilot_ratio == 1) {
        return 1;
    }
    const ssk_layout layout = ssk_format_layout(frame->format, frame->bytes);
    return layout.energy / (double)SSK_MAX(layout.symbols, 1) / (1 + frame->excess);
}

ssk_status ssk_plan_note_frame(ssk_plan *plan, size_t node, const ssk_frame *frame,
                               ssk_error *error)
{
    ssk_background *background = plan->background;
    /* In slots, acknowledgements keep out of the data frames' way. */
    if (!background || (frame->ack && plan->network.mac.type == SSK_MAC_SLOTTED_ALOHA)) {
        return SSK_OK;
    }
    SSK_TRY(advance_to(plan, node, frame->sent_ns, error));
    node_load *load = &background->nodes[node];
    if (load->airtime_ns == 0) {
        SSK_TRY(SSK_RESERVE(background->listed, background->listed_capacity,
                            background->listed_count + 1, error));
        background->listed[background->listed_count++] = node;
    }
    load->boost = boost_of(frame);
    load->end_ns = frame->sent_ns + frame->airtime_ns;
    load->airtime_ns += load->boost * (double)frame->airtime_ns;
    background->frames++;
    background->airtime_ns += frame->airtime_ns;
    return SSK_OK;
}

static void add_row(ssk_plan *plan, const double *duty_cycles, size_t from, size_t to)
{
    const ssk_point nowhere = {0, 0, 0};
    if (duty_cycles[from] > 0) {
        plan->background->nodes[to].received +=
            duty_cycles[from] * ssk_weak_snr(plan, from, nowhere, to, nowhere);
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
        background->nodes[node].received = 0;
        background->nodes[node].valid_for_ns = background->start_ns;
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

ssk_status ssk_plan_background(ssk_plan *plan, size_t node, int64_t now_ns, double *background_lin,
                               ssk_error *error)
{
    ssk_background *background = plan->background;
    *background_lin = 0;
    if (!background) {
        return SSK_OK;
    }
    SSK_TRY(advance_to(plan, node, now_ns, error));
    if (!background->is_grouped) {
        SSK_TRY(plan->network.path_loss.model == SSK_PATH_LOSS_TABLE
                    ? sum_table(plan, error)
                    : ssk_senders_group(&background->senders, plan, error));
        background->is_grouped = true;
    }
    node_load *load = &background->nodes[node];
    if (load->valid_for_ns != background->start_ns) {
        load->valid_for_ns = background->start_ns;
        load->received = ssk_weak_sum(&background->senders, plan, node,
                                      ssk_plan_position(plan, node, background->start_ns));
    }
    *background_lin = load->received;
    return SSK_OK;
}
