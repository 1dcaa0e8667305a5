#include <ssk/models/ledger.h>

#include <ssk/core/array.h>
#include <ssk/core/histogram.h>
#include <ssk/core/units.h>

#include <stdlib.h>

/* What was sent. Sums of whole numbers, as far as can be, so that their order does not matter. */
typedef struct effort {
    double frames;
    double addressees;
    double receptions;
    double symbols;
    double pilots;
    double energy_j;
} effort;

/* What became of packets. */
typedef struct yield {
    double totals[SSK_FRAMES];
    double bits;
    double delay_ns;
    ssk_histogram delays;
    double flows; /* With the squares of their bits, for Jain's index. */
    double squared_bits;
} yield;

typedef struct account {
    effort effort;
    yield yield;
} account;

/* The cost of the last frame of one radio and kind. */
typedef struct price {
    size_t bytes;
    effort effort;
} price;

struct ssk_ledger {
    const ssk_plan *plan;
    const ssk_network *network;
    account *accounts; /* In the order of the results' rows. */
    price *prices;
};

ssk_status ssk_ledger_create(const ssk_plan *plan, ssk_ledger **ledger, ssk_error *error)
{
    const ssk_network *network = ssk_plan_network(plan);
    ssk_ledger *made = calloc(1, sizeof *made);
    if (made) {
        *made = (ssk_ledger){plan, network,
                             calloc(1 + network->flow_count + network->node_count, sizeof(account)),
                             calloc(2 * network->radio_count, sizeof(price))};
    }
    if (!made || !made->accounts || !made->prices) {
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
        for (size_t i = 0; ledger->accounts && i < count; i++) {
            ssk_histogram_free(&ledger->accounts[i].yield.delays);
        }
        free(ledger->accounts);
        free(ledger->prices);
        free(ledger);
    }
}

static account *node_account(const ssk_ledger *ledger, size_t node)
{
    return &ledger->accounts[1 + ledger->network->flow_count + node];
}

size_t ssk_ledger_receivers(const ssk_ledger *ledger, size_t flow)
{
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
    const ssk_flow *ends = &ledger->network->flows[flow];
    return ends->to == SSK_EVERYONE ? others_present(ledger, ends->from, created_ns) : 1;
}

void ssk_ledger_count(ssk_ledger *ledger, size_t flow, int64_t created_ns, ssk_figure total,
                      size_t count)
{
    if (created_ns >= ledger->network->warmup_ns) {
        ledger->accounts[1 + flow].yield.totals[total] += (double)count;
    }
}

ssk_status ssk_ledger_deliver(ssk_ledger *ledger, size_t flow, int64_t created_ns, int64_t now_ns,
                              size_t bytes, ssk_error *error)
{
    yield *own = &ledger->accounts[1 + flow].yield;
    own->bits += now_ns > ledger->network->warmup_ns ? 8 * (double)bytes : 0;
    if (created_ns < ledger->network->warmup_ns) {
        return SSK_OK;
    }
    own->totals[SSK_DELIVERED]++;
    own->delay_ns += (double)(now_ns - created_ns);
    return ssk_histogram_add(&own->delays, (uint64_t)(now_ns - created_ns), error);
}

static void add_effort(effort *to, const effort *more)
{
    to->frames += more->frames;
    to->addressees += more->addressees;
    to->receptions += more->receptions;
    to->symbols += more->symbols;
    to->pilots += more->pilots;
    to->energy_j += more->energy_j;
}

/* A frame counts if it starts after the warm-up, and its fate is known by the end. */
static void book(ssk_ledger *ledger, size_t flow, size_t node, const ssk_frame *frame,
                 const effort *more)
{
    const int64_t heard_ns =
        frame->sent_ns + frame->airtime_ns + ssk_plan_longest_delay_ns(ledger->plan);
    if (frame->sent_ns >= ledger->network->warmup_ns && heard_ns <= ledger->network->duration_ns) {
        add_effort(&node_account(ledger, node)->effort, more);
        if (flow != SSK_NO_FLOW) {
            add_effort(&ledger->accounts[1 + flow].effort, more);
        }
    }
}

void ssk_ledger_transmit(ssk_ledger *ledger, size_t flow, size_t node, const ssk_frame *frame)
{
    const size_t kind = ledger->network->nodes[node].radio;
    price *known = &ledger->prices[2 * kind + frame->ack];
    if (known->bytes != frame->bytes) {
        const ssk_radio_config *radio = &ledger->network->radios[kind];
        const ssk_layout layout = ssk_format_layout(&radio->format, frame->bytes);
        const double watts = ssk_db_to_lin(radio->tx_power_dbm - 30);
        *known = (price){frame->bytes,
                         {.symbols = (double)layout.symbols,
                          .pilots = (double)layout.pilots,
                          .energy_j = watts * layout.energy / radio->symbol_rate_hz}};
    }
    effort cost = known->effort;
    cost.energy_j /= 1 + frame->excess;
    if (!frame->ack && flow != SSK_NO_FLOW) {
        cost.frames = 1;
        cost.addressees =
            frame->to == SSK_BROADCAST ? (double)others_present(ledger, node, frame->sent_ns) : 1;
    }
    book(ledger, flow, node, frame, &cost);
}

void ssk_ledger_receive(ssk_ledger *ledger, size_t flow, size_t node, const ssk_frame *frame)
{
    if (!frame->ack && flow != SSK_NO_FLOW) {
        book(ledger, flow, node, frame, &(effort){.receptions = 1});
    }
}

static ssk_status add_flow(yield *to, const yield *flow, ssk_error *error)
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

static ssk_figures figures_of(const account *own, double seconds)
{
    const yield *got = &own->yield;
    const effort *sent = &own->effort;
    ssk_figures figures = {.addressees = sent->addressees,
                           .symbols = sent->symbols,
                           .energy_j = sent->energy_j,
                           .bits = got->bits};
    for (size_t i = 0; i < SSK_FRAMES; i++) {
        figures.of[i] = got->totals[i];
    }
    figures.of[SSK_FRAMES] = sent->frames;
    figures.of[SSK_DELIVERY_RATIO] =
        ratio(got->totals[SSK_DELIVERED], got->totals[SSK_OFFERED] - got->totals[SSK_IN_FLIGHT]);
    figures.of[SSK_GOODPUT_BPS] = got->bits / seconds;
    figures.of[SSK_DELAY_MEAN_S] = ratio(got->delay_ns, got->totals[SSK_DELIVERED]) / 1e9;
    figures.of[SSK_DELAY_P95_S] = ssk_histogram_quantile(&got->delays, 0.95) / 1e9;
    figures.of[SSK_FRAME_ERROR_RATE] = ratio(sent->addressees - sent->receptions, sent->addressees);
    figures.of[SSK_PILOT_AIRTIME_SHARE] = ratio(sent->pilots, sent->symbols);
    figures.of[SSK_ENERGY_PER_BIT_J] = ratio(sent->energy_j, got->bits);
    figures.of[SSK_FAIRNESS] = ratio(got->bits * got->bits, got->flows * got->squared_bits);
    return figures;
}

ssk_status ssk_ledger_close(ssk_ledger *ledger, ssk_results *results, ssk_error *error)
{
    const ssk_network *network = ledger->network;
    for (size_t i = 0; i < network->flow_count; i++) {
        const yield *flow = &ledger->accounts[1 + i].yield;
        double fates = 0;
        for (size_t fate = SSK_DELIVERED; fate <= SSK_IN_FLIGHT; fate++) {
            fates += flow->totals[fate];
        }
        if (fates != flow->totals[SSK_OFFERED]) {
            return SSK_FAIL(
                error, SSK_FAILED, "\"%s\" offered %.0f packets, but %.0f are accounted for",
                network->nodes[network->flows[i].from].name, flow->totals[SSK_OFFERED], fates);
        }
        SSK_TRY(add_flow(&ledger->accounts->yield, flow, error));
        SSK_TRY(add_flow(&node_account(ledger, network->flows[i].from)->yield, flow, error));
    }
    for (size_t node = 0; node < network->node_count; node++) {
        add_effort(&ledger->accounts->effort, &node_account(ledger, node)->effort);
    }
    SSK_TRY(ssk_results_init(results, network->flow_count, network->node_count, error));
    for (size_t row = 0; row < ssk_results_rows(results); row++) {
        results->rows[row] = figures_of(
            &ledger->accounts[row], ssk_ns_to_seconds(network->duration_ns - network->warmup_ns));
    }
    return SSK_OK;
}
