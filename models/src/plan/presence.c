/* When nodes are in the network. Vehicles of a road traffic trace, for example, come and go. */
#include "plan/internal.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <stdlib.h>

static int compare_times(const void *a, const void *b)
{
    const int64_t first = ((const ssk_roll_call *)a)->time_ns;
    const int64_t second = ((const ssk_roll_call *)b)->time_ns;
    return (first > second) - (first < second);
}

/* How many roll calls are at or before `time_ns`. */
static size_t count_up_to(const ssk_plan *plan, int64_t time_ns)
{
    size_t low = 0;
    size_t high = plan->roll_call_count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (plan->roll_calls[middle].time_ns <= time_ns) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void add_absence(ssk_plan *plan, ssk_presence *presence, int64_t from_ns, int64_t until_ns)
{
    if (from_ns < until_ns) {
        const int64_t duration_ns = plan->network.duration_ns;
        plan->absences[plan->roll_call_count / 2] = (ssk_absence){from_ns, until_ns};
        plan->roll_calls[plan->roll_call_count++] = (ssk_roll_call){from_ns, 1};
        plan->roll_calls[plan->roll_call_count++] = (ssk_roll_call){until_ns, -1};
        plan->moves |= (from_ns < 0 ? until_ns : from_ns) <= duration_ns;
        presence->count++;
    }
}

/* Of the listed absences, it keeps what lies between the node's first appearance and its last, or
 * the run's end. */
static ssk_status find_absences(ssk_plan *plan, const ssk_mobility *mobility,
                                ssk_presence *presence, ssk_error *error)
{
    const int64_t first_ns = ssk_seconds_to_ns(mobility->present_from_s);
    const int64_t last_ns = mobility->present_until_s > 0
                                ? SSK_MAX(1, ssk_seconds_to_ns(mobility->present_until_s))
                                : SSK_NEVER_NS;
    presence->absences = plan->absences + plan->roll_call_count / 2;
    if (mobility->present_from_s > 0) {
        add_absence(plan, presence, -SSK_NEVER_NS, first_ns);
    }
    double earliest_s = 0;
    for (size_t i = 0; i < mobility->absence_count; i++) {
        const ssk_time_span *span = mobility->absences ? &mobility->absences[i] : NULL;
        if (!span || !(span->from_s >= earliest_s && span->until_s >= span->from_s)) {
            return SSK_FAIL(error, SSK_INVALID,
                            "a node's absences must be listed in order, from 0 s on");
        }
        earliest_s = span->until_s;
        add_absence(plan, presence, SSK_MAX(ssk_seconds_to_ns(span->from_s), first_ns),
                    SSK_MIN(ssk_seconds_to_ns(span->until_s),
                            SSK_MIN(last_ns, plan->network.duration_ns + 1)));
    }
    add_absence(plan, presence, last_ns, SSK_NEVER_NS);
    return SSK_OK;
}

ssk_status ssk_plan_find_presence(ssk_plan *plan, ssk_error *error)
{
    const ssk_node *nodes = plan->network.nodes;
    size_t most = 1;
    for (size_t i = 0; i < plan->network.node_count; i++) {
        most += nodes[i].mobility ? SSK_MIN(nodes[i].mobility->absence_count, UINT32_MAX) + 2 : 0;
    }
    plan->absences = calloc(most, sizeof *plan->absences);
    plan->roll_calls = calloc(2 * most, sizeof *plan->roll_calls);
    if (!plan->absences || !plan->roll_calls) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < plan->network.node_count; i++) {
        if (nodes[i].mobility) {
            SSK_TRY(find_absences(plan, nodes[i].mobility, &plan->nodes[i].presence, error));
        }
    }
    qsort(plan->roll_calls, plan->roll_call_count, sizeof *plan->roll_calls, compare_times);
    for (size_t i = 1; i < plan->roll_call_count; i++) {
        plan->roll_calls[i].absent += plan->roll_calls[i - 1].absent;
    }
    return SSK_OK;
}

int64_t ssk_plan_present_ns(const ssk_plan *plan, size_t node, int64_t from_ns, int64_t to_ns)
{
    if (to_ns <= from_ns) {
        return 0;
    }
    const ssk_presence *presence = &plan->nodes[node].presence;
    int64_t present_ns = to_ns - from_ns;
    for (size_t i = 0; i < presence->count; i++) {
        const ssk_absence *absence = &presence->absences[i];
        present_ns -=
            SSK_MAX(0, SSK_MIN(absence->until_ns, to_ns) - SSK_MAX(absence->from_ns, from_ns));
    }
    return present_ns;
}

bool ssk_plan_is_present(const ssk_plan *plan, size_t node, int64_t time_ns)
{
    return ssk_is_present(&plan->nodes[node].presence, time_ns);
}

size_t ssk_plan_present_count(const ssk_plan *plan, int64_t time_ns)
{
    const size_t past = count_up_to(plan, time_ns);
    return plan->network.node_count - (past > 0 ? (size_t)plan->roll_calls[past - 1].absent : 0);
}

int64_t ssk_plan_last_route_update_ns(const ssk_plan *plan, int64_t now_ns)
{
    if (!plan->moves) {
        return 0;
    }
    const int64_t periodic_ns = now_ns - now_ns % plan->network.route_update_ns;
    const size_t past = count_up_to(plan, now_ns);
    return past > 0 ? SSK_MAX(periodic_ns, plan->roll_calls[past - 1].time_ns) : periodic_ns;
}

int64_t ssk_plan_next_route_update_ns(const ssk_plan *plan, int64_t now_ns)
{
    if (!plan->moves) {
        return SSK_NEVER_NS;
    }
    const int64_t period_ns = SSK_MIN(plan->network.route_update_ns, SSK_NEVER_NS);
    const size_t past = count_up_to(plan, now_ns);
    const int64_t change_ns =
        past < plan->roll_call_count ? plan->roll_calls[past].time_ns : SSK_NEVER_NS;
    return SSK_MIN(now_ns - now_ns % period_ns + period_ns, change_ns);
}
