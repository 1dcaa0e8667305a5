/* The command check. */
#include "cli/console.h"
#include "output/table_writer.h"
#include "study/study.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/models/plan_queries.h>

/* On a terminal. */
#define MAX_FLOWS_SHOWN 24

/* The link budget of a flow's weakest hop, at the start. */
typedef struct link_budget {
    size_t hops;      /* 0 without a route. */
    size_t receivers; /* Those of a broadcast that can lock on to it. */
    double distance_m;
    double snr_db;
    double margin_db; /* The SNR's lead on the receiver's lock_snr. */
} link_budget;

static double squared_distance(const ssk_plan *plan, size_t from, size_t to)
{
    return ssk_squared_distance(ssk_plan_fix(plan, from, 0).point, ssk_plan_fix(plan, to, 0).point);
}

static link_budget hop_budget(const ssk_plan *plan, size_t from, size_t to)
{
    const ssk_network *network = ssk_plan_network(plan);
    const double snr_db = ssk_lin_to_db(ssk_plan_snr_lin(plan, from, to, 0));
    return (link_budget){
        .distance_m = sqrt(squared_distance(plan, from, to)),
        .snr_db = snr_db,
        .margin_db =
            snr_db - ssk_radio_lock_snr_db(&network->radios[network->nodes[to].radio], true)};
}

static ssk_status unicast_budget(ssk_plan *plan, size_t index, link_budget *weakest,
                                 ssk_error *error)
{
    const ssk_flow *flow = &ssk_plan_network(plan)->flows[index];
    size_t hops = 0;
    *weakest = (link_budget){.distance_m = NAN, .snr_db = NAN, .margin_db = NAN};
    for (size_t node = flow->from, next = 0; node != flow->to; node = next, hops++) {
        SSK_TRY(ssk_plan_next_hop(plan, index, node, hops, 0, &next, error));
        if (next == SSK_NO_NODE) {
            break;
        }
        const link_budget hop = hop_budget(plan, node, next);
        if (hops == 0 || hop.snr_db < weakest->snr_db) {
            *weakest = hop;
        }
    }
    weakest->hops = hops;
    return SSK_OK;
}

/* Of the weakest receiver that can lock on; or if none can, of the one that comes closest to it. */
static link_budget broadcast_budget(const ssk_plan *plan, size_t from)
{
    const double reach_m = ssk_plan_reach_m(plan);
    link_budget chosen = {.distance_m = NAN, .snr_db = NAN, .margin_db = NAN};
    size_t receivers = 0;
    for (size_t to = 0; to < ssk_plan_network(plan)->node_count; to++) {
        if (to == from || (receivers > 0 && squared_distance(plan, from, to) > reach_m * reach_m)) {
            continue;
        }
        const link_budget hop = hop_budget(plan, from, to);
        if (hop.margin_db >= 0) {
            if (receivers++ == 0 || hop.snr_db < chosen.snr_db) {
                chosen = hop;
            }
        } else if (receivers == 0 &&
                   (isnan(chosen.margin_db) || hop.margin_db > chosen.margin_db)) {
            chosen = hop;
        }
    }
    chosen.hops = 1;
    chosen.receivers = receivers;
    return chosen;
}

static bool has_broadcast(const ssk_network *network)
{
    for (size_t i = 0; i < network->flow_count; i++) {
        if (network->flows[i].to == SSK_EVERYONE) {
            return true;
        }
    }
    return false;
}

static ssk_status add_flow(ssk_plan *plan, size_t index, size_t runs, ssk_table *rows,
                           ssk_error *error)
{
    const ssk_network *network = ssk_plan_network(plan);
    const ssk_flow *flow = &network->flows[index];
    const ssk_radio_config *radio = &network->radios[network->nodes[flow->from].radio];
    const size_t bytes = ssk_traffic_largest_bytes(&flow->traffic) + network->mac.header_bytes;
    const ssk_layout layout = ssk_format_layout(&radio->format, bytes);
    link_budget link;
    const bool broadcast = flow->to == SSK_EVERYONE;
    SSK_TRY(console_check_interrupt(error));
    if (broadcast) {
        link = broadcast_budget(plan, flow->from);
    } else {
        SSK_TRY(unicast_budget(plan, index, &link, error));
    }
    ssk_table_text(rows, "from", SSK_ROLE_KEY, network->nodes[flow->from].name);
    ssk_table_text(rows, "to", SSK_ROLE_KEY,
                   broadcast ? "broadcast" : network->nodes[flow->to].name);
    ssk_table_number(rows, "hops", SSK_ROLE_RESULT, (double)link.hops);
    /* Only the first row's role counts. */
    ssk_table_number(rows, "receivers",
                     index == 0 && has_broadcast(network) ? SSK_ROLE_RESULT : SSK_ROLE_DETAIL,
                     broadcast ? (double)link.receivers : NAN);
    ssk_table_number(rows, "distance_m", SSK_ROLE_RESULT, link.distance_m);
    ssk_table_number(rows, "snr_db", SSK_ROLE_RESULT, link.snr_db);
    ssk_table_number(rows, "em_n0_db", SSK_ROLE_DETAIL,
                     link.snr_db + ssk_level_offset_db(&radio->format, SSK_LEVEL_EM_N0));
    ssk_table_number(rows, "lock_margin_db", SSK_ROLE_DETAIL, link.margin_db);
    ssk_table_number(rows, "airtime_s", SSK_ROLE_RESULT,
                     ssk_ns_to_seconds(ssk_radio_airtime_ns(radio, bytes)));
    ssk_table_number(rows, "pilot_airtime_share", SSK_ROLE_RESULT,
                     (double)layout.pilots / (double)layout.symbols);
    ssk_table_number(rows, "nodes", SSK_ROLE_DETAIL, (double)network->node_count);
    ssk_table_number(rows, "runs", SSK_ROLE_DETAIL, (double)runs);
    ssk_table_end_row(rows);
    return SSK_OK;
}

/* The code of the first flow's frames, if it has one. */
static void write_code(const ssk_network *network)
{
    const ssk_flow *flow = network->flows;
    const ssk_format *format = &network->radios[network->nodes[flow->from].radio].format;
    if (format->code == SSK_CODE_NONE) {
        return;
    }
    const size_t bytes = ssk_traffic_largest_bytes(&flow->traffic) + network->mac.header_bytes;
    printf("code       %s at %s in the first flow: %zu bits become %zu\n",
           ssk_code_names[format->code], ssk_code_rate_names[format->code_rate], 8 * bytes,
           ssk_format_layout(format, bytes).coded_bits);
}

static void write_overview(const campaign_record *record, const ssk_plan *plan, size_t runs)
{
    const ssk_network *network = ssk_plan_network(plan);
    const ssk_mac_config *mac = &network->mac;
    double load = 0;
    for (const ssk_flow *flow = network->flows; flow < network->flows + network->flow_count;
         flow++) {
        const int64_t airtime_ns =
            ssk_radio_airtime_ns(&network->radios[network->nodes[flow->from].radio],
                                 flow->traffic.bytes + mac->header_bytes);
        load += ssk_traffic_mean_rate_hz(&flow->traffic) * ssk_ns_to_seconds(airtime_ns);
    }
    console_put(stdout, record->title);
    printf("\n\nnodes      %zu, with %zu flow(s)\n", network->node_count, network->flow_count);
    printf("runs       %zu%s, over %zu point(s)%s\n", runs,
           record->variants->precision > 0 ? " or more" : "", record->count,
           record->count > 1 ? "; what follows is the first" : "");
    printf("duration   %g s\n", ssk_ns_to_seconds(network->duration_ns));
    printf("noise      %.1f dBm\n", ssk_radio_noise_dbm(network->radios));
    printf("bandwidth  %.4g MHz holds 99 %% of the power\n", record->variants->bandwidth_hz / 1e6);
    if (network->flow_count > 0) {
        write_code(network);
    }
    printf("mac        %s, with a slot of %.9g us\n", ssk_mac_names[mac->type],
           (double)mac->slot_ns / 1e3);
    if (isfinite(load)) {
        printf("load       %.3g of the airtime, for first hops and first attempts\n", load);
    }
    printf("\nLink budgets at the start, each of its flow's weakest hop%s%s:\n\n",
           has_broadcast(network) ? ", or of a broadcast's\nweakest receiver in range" : "",
           network->flow_count > MAX_FLOWS_SHOWN ? " (--format csv has all)" : "");
}

static ssk_status describe(const invocation *call, const campaign_record *record,
                           const ssk_scenario *scenario, ssk_error *error)
{
    const ssk_network *network = &scenario->network;
    const bool brief = call->format == FORMAT_TABLE;
    size_t runs = 0;
    for (size_t i = 0; i < record->count; i++) {
        runs += record->variants[i].replications;
    }
    if (network->path_loss.model == SSK_PATH_LOSS_FIXED) {
        console_say(
            "note: under fixed path loss, tx_power affects energy only, and noise_figure nothing");
    }
    ssk_plan *plan = NULL;
    ssk_table rows = {0};
    progress_begin("planning");
    ssk_status status =
        ssk_plan_create(network, (ssk_seed){scenario->seed, 0},
                        &(ssk_plan_options){.setup = {progress_route_search, NULL}}, &plan, error);
    progress_end();
    for (size_t i = 0;
         i < network->flow_count && (!brief || i < MAX_FLOWS_SHOWN) && status == SSK_OK; i++) {
        status = add_flow(plan, i, runs, &rows, error);
    }
    if (status == SSK_OK && brief) {
        write_overview(record, plan, runs);
    }
    status = status == SSK_OK ? table_write(&rows, call->format, stdout, error) : status;
    ssk_table_free(&rows);
    ssk_plan_destroy(plan);
    return status;
}

static ssk_status run(invocation *call, ssk_error *error)
{
    ssk_campaign_config config = {.type = SSK_CAMPAIGN_RUN};
    ssk_campaign *campaign = NULL;
    ssk_scenario *scenario = NULL;
    SSK_TRY(scenario_call_read(call, &config, error));
    ssk_status status = ssk_campaign_create(&config, &campaign, error);
    if (status == SSK_OK) {
        status = ssk_study_scenario(ssk_campaign_findings(campaign)->study, 0, NULL, 0, &scenario,
                                    error);
    }
    if (status == SSK_OK) {
        status = describe(call, ssk_campaign_findings(campaign)->record, scenario, error);
    }
    ssk_scenario_destroy(scenario);
    return scenario_call_end(campaign, status, error);
}

const cli_command check_command = {
    .name = "check",
    .operand = "FILE",
    .summary = "Validate a scenario, and show its nodes, link budgets, airtime and runs",
    .notes = "It checks every point of the sweep, lists the keys that have no effect, and writes "
             "nothing.",
    .examples =
        "ssksim check star.yaml\nssksim check star.yaml --set radio.tx_power=10dBm --format csv\n",
    .options = {scenario_options, fidelity_options, simulation_options, format_options},
    .run = run,
};
