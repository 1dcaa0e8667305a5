#include <ssk/models/results.h>

#include <stdlib.h>

const char *const ssk_figure_names[] = {
    "offered",     "delivered",        "dropped_queue",       "dropped_link",     "dropped_route",
    "in_flight",   "frames",           "delivery_ratio",      "goodput_bps",      "delay_mean_s",
    "delay_p95_s", "frame_error_rate", "pilot_airtime_share", "energy_per_bit_j", "fairness",
    NULL};

ssk_status ssk_results_init(ssk_results *results, size_t flow_count, size_t node_count,
                            ssk_error *error)
{
    *results = (ssk_results){flow_count, node_count, NULL};
    results->rows = calloc(ssk_results_rows(results), sizeof *results->rows);
    return results->rows ? SSK_OK : SSK_FAIL_MEMORY(error);
}

void ssk_results_free(ssk_results *results)
{
    free(results->rows);
    *results = (ssk_results){0};
}
