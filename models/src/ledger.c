/* Counts frames and packets for each flow and node, and turns the counts into figures. */
#include <ssk/models/ledger.h>

#include <ssk/core/array.h>
#include <ssk/core/histogram.h>
#include <ssk/core/units.h>

#include <stdlib.h>

/* What was sent. Sums of whole numbers, as far as can be, so that their order does not matter. */
typedef struct frame_counts {
    double frames;
    double addressees; /* Of the data frames, */
    double receptions; /* and how many of those received them. */
    double symbols;
    double pilots;
    double energy_j;
} frame_counts;

/* What became of packets. */
typedef struct packet_counts {
    double totals[SSK_FRAMES];
    double bits;
    double delay_ns;
    ssk_histogram delays;
    double flows; /* With the squares of their bits, for Jain's index. */
    double squared_bits;
} packet_counts;

typedef struct row_counts {
    frame_counts sent;
    packet_counts packets;
} row_counts;

/* The symbols and energy of the last data frame, or acknowledgement, of one radio class. */
typedef struct frame_cost {
    ssk_format format;
    size_t bytes; /* 0 before the first frame. */
    frame_counts counts;
} frame_cost;

struct ssk_ledger {
    const ssk_plan *plan;
    const ssk_network *network;
    row_counts *rows; /* In the order of the results' rows. */
    frame_cost *last_costs;
    ssk_error misuse; /* The first in a call that cannot return it. */
    bool closed;
};

ssk_status ssk_ledger_create(const ssk_plan *plan, ssk_ledger **ledger, ssk_error *error)
{
    const ssk_network *network = ssk_plan_network(plan);
    ssk_ledger *made = calloc(1, sizeof *made);
    if (made) {
        made->plan = plan;
        made->network = network;
        made->rows = calloc(1 + network->flow_count + network->node_count, sizeof(row_counts));
        made->last_costs = calloc(2 * network->radio_count, sizeof(frame_cost));
    }
    if (!made || !made->rows || !made->last_costs) {
        ssk_ledger_destroy(made);
        *ledger = NULL;
        return SSK_FAIL_MEMORY(error);
    }
    *ledger = made;
    return SSK_OK;
}

void ssk_ledger_destroy(ssk_ledger *ledger)
{
    if (ledger) {
        const size_t count = 1 + ledger->network->flow_count + ledger->network->node_count;
        for (size_t i = 0; ledger->rows && i < count; i++) {
            ssk_histogram_free(&ledger->rows[i].packets.delays);
        }
        free(ledger->rows);
        free(ledger->last_costs);
        free(ledger);
    }
}

static row_counts *node_row(const ssk_ledger *ledger, size_t node)
{
    return &ledger->rows[1 + ledger->network->flow_count + node];
}

/* Whether a call's arguments are in range. If not, closing the ledger will fail. */
static bool require(ssk_ledger *ledger, bool holds, const char *message)
{
    if (!holds && ledger->misuse.status == SSK_OK) {
        ssk_error_set(&ledger->misuse, SSK_INVALID, "the ledger was given %s", message);
    }
    return holds;
}

size_t ssk_ledger_receivers(const ssk_ledger *ledger, size_t flow)
{
    if (flow >= ledger->network->flow_count) {
        return 0;
    }
    return ledger->network->flows[flow].to == SSK_EVERYONE ? ledger->network->node_count - 1 : 1;
}

/* The nodes that a broadcast is meant for: all that are present but its sender. */
static size_t others_present(const ssk_ledger *ledger, size_t sender, int64_t time_ns)
{
    return ssk_plan_present_count(ledger->plan, time_ns) -
           ssk_plan_is_present(ledger->plan, sender, time_ns);
}

size_t ssk_ledger_receivers_at(const ssk_ledger *ledger, size_t flow, int64_t created_ns)
{
    if (flow >= ledger->network->flow_count) {
        return 0;
    }
    const ssk_flow *ends = &ledger->network->flows[flow];
    return ends->to == SSK_EVERYONE ? others_present(ledger, ends->from, created_ns) : 1;
}

void ssk_ledger_count(ssk_ledger *ledger, size_t flow, int64_t created_ns, ssk_figure total,
                      size_t count)
{
    if (require(ledger, flow < ledger->network->flow_count, "an unknown flow") &&
        require(ledger, (unsigned)total <= SSK_IN_FLIGHT, "a figure that counts no packets") &&
        created_ns >= ledger->network->warmup_ns) {
        ledger->rows[1 + flow].packets.totals[total] += (double)count;
    }
}

ssk_status ssk_ledger_deliver(ssk_ledger *ledger, size_t flow, int64_t created_ns, int64_t now_ns,
                              size_t bytes, ssk_error *error)
{
    if (flow >= ledger->network->flow_count || created_ns < 0 || now_ns < created_ns) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a delivery needs a known flow, and times with 0 <= created <= now");
    }
    packet_counts *packets = &ledger->rows[1 + flow].packets;
    packets->bits += now_ns > ledger->network->warmup_ns ? 8 * (double)bytes : 0;
    if (created_ns < ledger->network->warmup_ns) {
        return SSK_OK;
    }
    packets->totals[SSK_DELIVERED]++;
    packets->delay_ns += (double)(now_ns - created_ns);
    return ssk_histogram_add(&packets->delays, (uint64_t)(now_ns - created_ns), error);
}

static void add_frame_counts(frame_counts *to, const frame_counts *more)
{
    to->frames += more->frames;
    to->addressees += more->addressees;
    to->receptions += more->receptions;
    to->symbols += more->symbols;
    to->pilots += more->pilots;
    to->energy_j += more->energy_j;
}

/* A frame counts if it starts after the warm-up, and its fate is known by the end. */
static void count_frame(ssk_ledger *ledger, size_t flow, size_t node, const ssk_frame *frame,
                        const frame_counts *more)
{
    const int64_t heard_ns =
        frame->sent_ns + frame->airtime_ns + ssk_plan_longest_delay_ns(ledger->plan);
    if (frame->sent_ns >= ledger->network->warmup_ns && heard_ns <= ledger->network->duration_ns) {
        add_frame_counts(&node_row(ledger, node)->sent, more);
        if (flow != SSK_NO_FLOW) {
            add_frame_counts(&ledger->rows[1 + flow].sent, more);
        }
    }
}

static bool is_valid_frame(ssk_ledger *ledger, size_t flow, size_t node, const ssk_frame *frame)
{
    return require(ledger, flow < ledger->network->flow_count || flow == SSK_NO_FLOW,
                   "an unknown flow") &&
           require(ledger, node < ledger->network->node_count, "an unknown node") &&
           require(ledger,
                   frame->sent_ns >= 0 && frame->sent_ns <= SSK_NEVER_NS &&
                       frame->airtime_ns >= 0 && frame->airtime_ns <= SSK_NEVER_NS &&
                       frame->bytes >= 1 && frame->bytes <= SSK_MAX_BYTES && frame->excess > -1 &&
                       frame->excess < INFINITY,
                   "a frame whose times, size or excess are out of range");
}

/* The radiated energy is P E / R: the power P of a data symbol, the frame's energy E in data
 * symbols, and the symbol rate R. Returns NULL for a format that is not valid. */
static const frame_counts *cost_of(ssk_ledger *ledger, size_t node, const ssk_frame *frame)
{
    const size_t radio_class = ledger->network->nodes[node].radio;
    const ssk_radio_config *radio = &ledger->network->radios[radio_class];
    const ssk_format *format = frame->format ? frame->format : &radio->format;
    frame_cost *last = &ledger->last_costs[2 * radio_class + frame->ack];
    if (last->bytes == frame->bytes && ssk_format_equal(&last->format, format)) {
        return &last->counts;
    }
    if (!require(ledger, ssk_format_has_layout(format), "a frame of no valid format")) {
        return NULL;
    }
    const ssk_layout layout = ssk_format_layout(format, frame->bytes);
    const double watts = ssk_db_to_lin(radio->tx_power_dbm - 30);
    *last = (frame_cost){*format,
                         frame->bytes,
                         {.symbols = (double)layout.symbols,
                          .pilots = (double)layout.pilots,
                          .energy_j = watts * layout.energy / radio->symbol_rate_hz}};
    return &last->counts;
}

void ssk_ledger_transmit(ssk_ledger *ledger, size_t flow, size_t node, const ssk_frame *frame)
{
    const frame_counts *cost =
        is_valid_frame(ledger, flow, node, frame) ? cost_of(ledger, node, frame) : NULL;
    if (!cost) {
        return;
    }
    frame_counts sent = *cost;
    sent.energy_j /= 1 + frame->excess;
    if (!frame->ack && flow != SSK_NO_FLOW) {
        sent.frames = 1;
        sent.addressees =
            frame->to == SSK_BROADCAST ? (double)others_present(ledger, node, frame->sent_ns) : 1;
    }
    count_frame(ledger, flow, node, frame, &sent);
}

void ssk_ledger_receive(ssk_ledger *ledger, size_t flow, size_t node, const ssk_frame *frame)
{
    if (is_valid_frame(ledger, flow, node, frame) && !frame->ack && flow != SSK_NO_FLOW) {
        count_frame(ledger, flow, node, frame, &(frame_counts){.receptions = 1});
    }
}

static ssk_status add_flow(packet_counts *to, const packet_counts *flow, ssk_error *error)
{
    for (size_t i = 0; i < SSK_FRAMES; i++) {
        to->totals[i] += flow->totals[i];
    }
    to->bits += flow->bits;
    to->delay_ns += flow->delay_ns;
    to->flows++;
    to->squared_bits += flow->bits * flow->bits;
    return ssk_histogram_merge(&to->delays, &flow->delays, error);
}

static double ratio(double part, double whole)
{
    return whole > 0 ? part / whole : NAN;
}

static ssk_figures figures_of(const row_counts *row, double seconds)
{
    const packet_counts *packets = &row->packets;
    const frame_counts *sent = &row->sent;
    ssk_figures figures = {.addressees = sent->addressees,
                           .symbols = sent->symbols,
                           .energy_j = sent->energy_j,
                           .bits = packets->bits};
    for (size_t i = 0; i < SSK_FRAMES; i++) {
        figures.of[i] = packets->totals[i];
    }
    figures.of[SSK_FRAMES] = sent->frames;
    figures.of[SSK_DELIVERY_RATIO] =
        ratio(packets->totals[SSK_DELIVERED],
              packets->totals[SSK_OFFERED] - packets->totals[SSK_IN_FLIGHT]);
    figures.of[SSK_GOODPUT_BPS] = packets->bits / seconds;
    figures.of[SSK_DELAY_MEAN_S] = ratio(packets->delay_ns, packets->totals[SSK_DELIVERED]) / 1e9;
    figures.of[SSK_DELAY_P95_S] = ssk_histogram_quantile(&packets->delays, 0.95) / 1e9;
    figures.of[SSK_FRAME_ERROR_RATE] = ratio(sent->addressees - sent->receptions, sent->addressees);
    figures.of[SSK_PILOT_AIRTIME_SHARE] = ratio(sent->pilots, sent->symbols);
    figures.of[SSK_ENERGY_PER_BIT_J] = ratio(sent->energy_j, packets->bits);
    /* Jain's index of the n flows' bits x: (sum of x)^2 / (n sum of x^2) (Jain, Chiu and Hawe,
     * 1984). */
    figures.of[SSK_FAIRNESS] =
        ratio(packets->bits * packets->bits, packets->flows * packets->squared_bits);
    return figures;
}

ssk_status ssk_ledger_close(ssk_ledger *ledger, ssk_results *results, ssk_error *error)
{
    const ssk_network *network = ledger->network;
    require(ledger, !ledger->closed, "a second call to close it");
    if (ledger->misuse.status != SSK_OK) {
        return SSK_FAIL(error, ledger->misuse.status, "%s", ledger->misuse.message);
    }
    ledger->closed = true;
    for (size_t i = 0; i < network->flow_count; i++) {
        const packet_counts *flow = &ledger->rows[1 + i].packets;
        double fates = 0;
        for (size_t fate = SSK_DELIVERED; fate <= SSK_IN_FLIGHT; fate++) {
            fates += flow->totals[fate];
        }
        if (fates != flow->totals[SSK_OFFERED]) {
            return SSK_FAIL(
                error, SSK_FAILED, "\"%s\" offered %.0f packets, but %.0f are accounted for",
                network->nodes[network->flows[i].from].name, flow->totals[SSK_OFFERED], fates);
        }
        SSK_TRY(add_flow(&ledger->rows->packets, flow, error));
        SSK_TRY(add_flow(&node_row(ledger, network->flows[i].from)->packets, flow, error));
    }
    for (size_t node = 0; node < network->node_count; node++) {
        add_frame_counts(&ledger->rows->sent, &node_row(ledger, node)->sent);
    }
    SSK_TRY(ssk_results_init(results, network->flow_count, network->node_count, error));
    for (size_t row = 0; row < ssk_results_rows(results); row++) {
        results->rows[row] = figures_of(
            &ledger->rows[row], ssk_ns_to_seconds(network->duration_ns - network->warmup_ns));
    }
    return SSK_OK;
}
