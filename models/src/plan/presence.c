/* When nodes are in the network. Vehicles of a road traffic trace, for example, come and go. */
#include "plan/internal.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <stdlib.h>

static int compare_times(const void *a, const void *b)
{
    const int64_t first = *(const int64_t *)a;
    const int64_t second = *(const int64_t *)b;
    return (first > second) - (first < second);
}

static ssk_status append(ssk_time_list *list, int64_t time_ns, ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(list->times_ns, list->capacity, list->count + 1, error));
    list->times_ns[list->count++] = time_ns;
    return SSK_OK;
}

static void sort(ssk_time_list *list)
{
    if (list->count > 0) {
        qsort(list->times_ns, list->count, sizeof *list->times_ns, compare_times);
    }
}

/* How many of the sorted times are at or before `time_ns`. */
static size_t count_up_to(const ssk_time_list *list, int64_t time_ns)
{
    size_t low = 0;
    size_t high = list->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (list->times_ns[middle] <= time_ns) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* Keeps what lies between the node's first appearance and its last, or the run's end. */
static ssk_status find_absences(const ssk_mobility *mobility, int64_t duration_ns,
                                ssk_node_state *node, ssk_error *error)
{
    node->absences = calloc(mobility->absence_count, sizeof *node->absences);
    if (!node->absences) {
        return SSK_FAIL_MEMORY(error);
    }
    const int64_t last_ns = SSK_MIN(node->present_until_ns, duration_ns + 1);
    double earliest_s = 0;
    for (size_t i = 0; i < mobility->absence_count; i++) {
        const ssk_time_span *span = mobility->absences ? &mobility->absences[i] : NULL;
        if (!span || !(span->from_s >= earliest_s && span->until_s >= span->from_s)) {
            return SSK_FAIL(error, SSK_INVALID,
                            "a node's absences must be listed in order, from 0 s on");
        }
        earliest_s = span->until_s;
        const ssk_absence absence = {
            SSK_MAX(ssk_seconds_to_ns(span->from_s), node->present_from_ns),
            SSK_MIN(ssk_seconds_to_ns(span->until_s), last_ns)};
        if (absence.from_ns < absence.until_ns) {
            node->absences[node->absence_count++] = absence;
        }
    }
    return SSK_OK;
}

static ssk_status find_node_presence(ssk_plan *plan, const ssk_mobility *mobility,
                                     ssk_node_state *node, ssk_error *error)
{
    if (mobility->present_from_s > 0) {
        node->present_from_ns = ssk_seconds_to_ns(mobility->present_from_s);
        plan->absent_at_first++;
        SSK_TRY(append(&plan->joins, node->present_from_ns, error));
    }
    if (mobility->present_until_s > 0) {
        /* A radio would read 0 as "never leaves". */
        node->present_until_ns = SSK_MAX(1, ssk_seconds_to_ns(mobility->present_until_s));
        SSK_TRY(append(&plan->leaves, node->present_until_ns, error));
    }
    if (mobility->absence_count > 0) {
        SSK_TRY(find_absences(mobility, plan->network.duration_ns, node, error));
    }
    for (size_t i = 0; i < node->absence_count; i++) {
        SSK_TRY(append(&plan->leaves, node->absences[i].from_ns, error));
        SSK_TRY(append(&plan->joins, node->absences[i].until_ns, error));
    }
    return SSK_OK;
}

ssk_status ssk_plan_find_presence(ssk_plan *plan, ssk_error *error)
{
    for (size_t i = 0; i < plan->network.node_count; i++) {
        const ssk_mobility *mobility = plan->network.nodes[i].mobility;
        plan->nodes[i].present_until_ns = SSK_NEVER_NS;
        if (mobility) {
            SSK_TRY(find_node_presence(plan, mobility, &plan->nodes[i], error));
        }
    }
    sort(&plan->joins);
    sort(&plan->leaves);
    plan->moves |= count_up_to(&plan->joins, plan->network.duration_ns) > 0 ||
                   count_up_to(&plan->leaves, plan->network.duration_ns) > 0;
    return SSK_OK;
}

static int64_t overlap_ns(int64_t from_ns, int64_t until_ns, int64_t other_from_ns,
                          int64_t other_until_ns)
{
    const int64_t start_ns = SSK_MAX(from_ns, other_from_ns);
    const int64_t end_ns = SSK_MIN(until_ns, other_until_ns);
    return end_ns > start_ns ? end_ns - start_ns : 0;
}

int64_t ssk_plan_present_ns(const ssk_plan *plan, size_t node, int64_t from_ns, int64_t to_ns)
{
    if (node >= plan->network.node_count) {
        return 0;
    }
    const ssk_node_state *state = &plan->nodes[node];
    int64_t present_ns =
        overlap_ns(state->present_from_ns, state->present_until_ns, from_ns, to_ns);
    for (size_t i = 0; i < state->absence_count; i++) {
        const ssk_absence *absence = &state->absences[i];
        present_ns -= overlap_ns(absence->from_ns, absence->until_ns, from_ns, to_ns);
    }
    return present_ns;
}

bool ssk_plan_is_present(const ssk_plan *plan, size_t node, int64_t time_ns)
{
    if (node >= plan->network.node_count) {
        return false;
    }
    const ssk_node_state *state = &plan->nodes[node];
    return time_ns >= state->present_from_ns && time_ns < state->present_until_ns &&
           !ssk_is_absent(state->absences, state->absence_count, time_ns);
}

size_t ssk_plan_present_count(const ssk_plan *plan, int64_t time_ns)
{
    if (time_ns < 0 || time_ns >= SSK_NEVER_NS) {
        return 0;
    }
    return plan->network.node_count - plan->absent_at_first + count_up_to(&plan->joins, time_ns) -
           count_up_to(&plan->leaves, time_ns);
}

int64_t ssk_plan_last_route_update_ns(const ssk_plan *plan, int64_t now_ns)
{
    if (!plan->moves) {
        return 0;
    }
    int64_t last_ns = now_ns - now_ns % plan->network.route_update_ns;
    const ssk_time_list *const lists[] = {&plan->joins, &plan->leaves};
    for (size_t i = 0; i < SSK_COUNT(lists); i++) {
        const size_t past = count_up_to(lists[i], now_ns);
        if (past > 0) {
            last_ns = SSK_MAX(last_ns, lists[i]->times_ns[past - 1]);
        }
    }
    return last_ns;
}

int64_t ssk_plan_next_route_update_ns(const ssk_plan *plan, int64_t now_ns)
{
    const int64_t period_ns = plan->network.route_update_ns;
    if (!plan->moves || now_ns >= SSK_NEVER_NS) {
        return SSK_NEVER_NS;
    }
    if (now_ns < 0) {
        return 0;
    }
    int64_t next_ns = now_ns - now_ns % period_ns + SSK_MIN(period_ns, SSK_NEVER_NS);
    const ssk_time_list *const lists[] = {&plan->joins, &plan->leaves};
    for (size_t i = 0; i < SSK_COUNT(lists); i++) {
        const size_t past = count_up_to(lists[i], now_ns);
        if (past < lists[i]->count) {
            next_ns = SSK_MIN(next_ns, lists[i]->times_ns[past]);
        }
    }
    return SSK_MIN(next_ns, SSK_NEVER_NS);
}
