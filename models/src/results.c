/* The names of the figures, and how those of several runs are pooled. */
#include <ssk/models/results.h>

#include <ssk/models/network.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const ssk_figure_names[] = {"offered",
                                        "delivered",
                                        "dropped_queue",
                                        "dropped_link",
                                        "dropped_route",
                                        "in_flight",
                                        "frames",
                                        "delivery_ratio",
                                        "goodput_bps",
                                        "delay_mean_s",
                                        "delay_p95_s",
                                        "frame_error_rate",
                                        "pilot_airtime_share",
                                        "energy_per_bit_j",
                                        "fairness",
                                        "lost_noise",
                                        "lost_interference",
                                        "lost_busy",
                                        "lost_weak",
                                        "consumed_energy_j",
                                        "consumed_energy_per_bit_j",
                                        "amplifier_energy_share",
                                        "tx_chain_energy_share",
                                        "listening_energy_share",
                                        "lost_acks",
                                        NULL};

ssk_quotient ssk_figures_quotient(const ssk_figures *figures, ssk_figure figure)
{
    if ((unsigned)figure >= SSK_FIGURE_COUNT) {
        return (ssk_quotient){NAN, NAN};
    }
    const double *of = figures->of;
    double whole = 1;
    switch (figure) {
    case SSK_ENERGY_PER_BIT_J:
        return (ssk_quotient){figures->energy_j, figures->bits};
    case SSK_CONSUMED_ENERGY_PER_BIT_J:
        return isnan(of[SSK_CONSUMED_ENERGY_J])
                   ? (ssk_quotient){0, 0}
                   : (ssk_quotient){of[SSK_CONSUMED_ENERGY_J], figures->bits};
    case SSK_AMPLIFIER_ENERGY_SHARE:
    case SSK_TX_CHAIN_ENERGY_SHARE:
    case SSK_LISTENING_ENERGY_SHARE:
        whole = of[SSK_CONSUMED_ENERGY_J];
        break;
    case SSK_DELIVERY_RATIO:
        return (ssk_quotient){of[SSK_DELIVERED], of[SSK_OFFERED] - of[SSK_IN_FLIGHT]};
    case SSK_DELAY_MEAN_S:
    case SSK_DELAY_P95_S:
        whole = of[SSK_DELIVERED];
        break;
    case SSK_FRAME_ERROR_RATE:
        whole = figures->addressees;
        break;
    case SSK_PILOT_AIRTIME_SHARE:
        whole = figures->symbols;
        break;
    default:
        break;
    }
    return isnan(of[figure]) ? (ssk_quotient){0, 0} : (ssk_quotient){of[figure] * whole, whole};
}

ssk_status ssk_results_init(ssk_results *results, size_t flow_count, size_t node_count,
                            ssk_error *error)
{
    if (flow_count > SSK_MAX_FLOWS || node_count > SSK_MAX_NODES) {
        *results = (ssk_results){0};
        return SSK_FAIL(error, SSK_INVALID, "results hold at most %d flows and %d nodes",
                        SSK_MAX_FLOWS, SSK_MAX_NODES);
    }
    *results = (ssk_results){.flow_count = flow_count, .node_count = node_count};
    results->rows = calloc(ssk_results_rows(results), sizeof *results->rows);
    return results->rows ? SSK_OK : SSK_FAIL_MEMORY(error);
}

void ssk_results_free(ssk_results *results)
{
    free(results->rows);
    free(results->links);
    free(results->profile);
    free(results->delays);
    *results = (ssk_results){0};
}

int ssk_link_use_compare(const void *a, const void *b)
{
    const ssk_link_use *first = a;
    const ssk_link_use *second = b;
    if (first->from != second->from) {
        return first->from < second->from ? -1 : 1;
    }
    if (first->to != second->to) {
        return first->to < second->to ? -1 : 1;
    }
    return strncmp(first->mode, second->mode, sizeof first->mode);
}
