/* The command check. */
#include "campaign/session.h"
#include "cli/console.h"
#include "output/table.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/models/plan.h>

/* On a terminal. */
#define MAX_FLOWS_SHOWN 24

typedef struct link_budget {
    size_t hops; /* 0 without a route. */
    double distance_m;
    double snr_db;    /* Of the weakest hop, */
    double margin_db; /* and its lead on lock_snr. */
} link_budget;

static ssk_status follow(ssk_plan *plan, size_t index, link_budget *budget, ssk_error *error)
{
    const ssk_network *network = ssk_plan_network(plan);
    const ssk_flow *flow = &network->flows[index];
    *budget = (link_budget){flow->to == SSK_EVERYONE, NAN, NAN, NAN};
    for (size_t node = flow->from, next = 0; flow->to != SSK_EVERYONE && node != flow->to;
         node = next, budget->hops++) {
        SSK_TRY(ssk_plan_next_hop(plan, index, node, budget->hops, 0, &next, error));
        if (next == SSK_NO_NODE) {
            break;
        }
        const double snr_db = ssk_lin_to_db(ssk_plan_snr_lin(plan, node, next, 0));
        if (!(snr_db >= budget->snr_db)) {
            budget->snr_db = snr_db;
            budget->margin_db = snr_db - network->radios[network->nodes[next].radio].lock_snr_db;
            budget->distance_m = sqrt(ssk_squared_distance(ssk_plan_fix(plan, node, 0).point,
                                                           ssk_plan_fix(plan, next, 0).point));
        }
    }
    return SSK_OK;
}

static ssk_status add_flow(ssk_plan *plan, size_t index, size_t runs, result_table *rows,
                           ssk_error *error)
{
    const ssk_network *network = ssk_plan_network(plan);
    const ssk_flow *flow = &network->flows[index];
    const ssk_radio_config *radio = &network->radios[network->nodes[flow->from].radio];
    const size_t bytes = ssk_traffic_largest_bytes(&flow->traffic) + network->mac.header_bytes;
    const ssk_layout layout = ssk_format_layout(&radio->format, bytes);
    link_budget link;
    SSK_TRY(follow(plan, index, &link, error));
    table_text(rows, "from", ROLE_KEY, network->nodes[flow->from].name);
    table_text(rows, "to", ROLE_KEY,
               flow->to == SSK_EVERYONE ? "broadcast" : network->nodes[flow->to].name);
    table_number(rows, "hops", ROLE_RESULT, (double)link.hops);
    table_number(rows, "distance_m", ROLE_RESULT, link.distance_m);
    table_number(rows, "snr_db", ROLE_RESULT, link.snr_db);
    table_number(rows, "em_n0_db", ROLE_DETAIL,
                 link.snr_db + ssk_level_offset_db(&radio->format, SSK_LEVEL_EM_N0));
    table_number(rows, "lock_margin_db", ROLE_DETAIL, link.margin_db);
    table_number(rows, "airtime_s", ROLE_RESULT,
                 ssk_ns_to_seconds(ssk_radio_airtime_ns(radio, bytes)));
    table_number(rows, "pilot_airtime_share", ROLE_RESULT,
                 (double)layout.pilots / (double)layout.symbols);
    table_number(rows, "nodes", ROLE_DETAIL, (double)network->node_count);
    table_number(rows, "runs", ROLE_DETAIL, (double)runs);
    table_end_row(rows);
    return SSK_OK;
}

static void write_overview(const campaign_session *session, const ssk_plan *plan, size_t runs)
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
    console_put(stdout, session->record.title);
    printf("\n\nnodes      %zu, with %zu flow(s)\n", network->node_count, network->flow_count);
    printf("runs       %zu%s, over %zu point(s)%s\n", runs,
           session->record.variants->precision > 0 ? " or more" : "", session->record.count,
           session->record.count > 1 ? "; what follows is the first" : "");
    printf("duration   %g s\n", ssk_ns_to_seconds(network->duration_ns));
    printf("noise      %.1f dBm\n", ssk_radio_noise_dbm(network->radios));
    printf("bandwidth  %.4g MHz holds 99 %% of the power\n",
           session->record.variants->bandwidth_hz / 1e6);
    printf("mac        %s, with a slot of %.9g us\n", ssk_mac_names[mac->type],
           (double)mac->slot_ns / 1e3);
    if (isfinite(load)) {
        printf("load       %.3g of the airtime, for first hops and first attempts\n", load);
    }
    printf("\nLink budgets at the start, each of its flow's weakest hop%s:\n\n",
           network->flow_count > MAX_FLOWS_SHOWN ? " (--format csv has all)" : "");
}

static ssk_status describe(const campaign_session *session, const ssk_scenario *scenario,
                           ssk_error *error)
{
    const ssk_network *network = &scenario->network;
    const bool brief = session->call->format == FORMAT_TABLE;
    size_t runs = 0;
    for (size_t i = 0; i < session->record.count; i++) {
        runs += session->record.variants[i].replications;
    }
    if (network->path_loss.model == SSK_PATH_LOSS_FIXED) {
        console_say(
            "note: under fixed path loss, tx_power affects energy only, and noise_figure nothing");
    }
    ssk_plan *plan = NULL;
    result_table rows = {0};
    ssk_status status = ssk_plan_create(network, (ssk_seed){scenario->seed, 0}, &plan, error);
    for (size_t i = 0;
         i < network->flow_count && (!brief || i < MAX_FLOWS_SHOWN) && status == SSK_OK; i++) {
        status = add_flow(plan, i, runs, &rows, error);
    }
    if (status == SSK_OK && brief) {
        write_overview(session, plan, runs);
    }
    status = status == SSK_OK ? table_write(&rows, session->call->format, stdout, error) : status;
    table_free(&rows);
    ssk_plan_destroy(plan);
    return status;
}

static ssk_status run(invocation *call, ssk_error *error)
{
    campaign_session session;
    ssk_scenario *scenario = NULL;
    ssk_status status = session_open(call, CAMPAIGN_RUN, NULL, 0, &session, error);
    status = status == SSK_OK ? session_add_points(&session, error) : status;
    status = status == SSK_OK ? session_review(&session, error) : status;
    status =
        status == SSK_OK ? ssk_study_scenario(session.study, 0, NULL, 0, &scenario, error) : status;
    status = status == SSK_OK ? describe(&session, scenario, error) : status;
    ssk_scenario_destroy(scenario);
    session_close(&session);
    return status;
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
