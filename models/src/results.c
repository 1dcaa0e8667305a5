#include <ssk/models/results.h>

#include <ssk/models/network.h>

#include <stdlib.h>
#include <string.h>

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
