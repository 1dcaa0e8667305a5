/* The traces of ns-2, BonnMotion, Cooja and SUMO. */
#include "fuzz.h"

static void check(const ssk_node_file *read)
{
    require(read->count > 0 && read->nodes[read->count - 1].trace_count > 0);
    /* Node numbers may leave gaps, which are not worth a long walk. */
    for (size_t i = read->count > 100 ? read->count - 100 : 0; i < read->count; i++) {
        const ssk_waypoint *trace = read->nodes[i].trace;
        for (size_t k = 0; k < read->nodes[i].trace_count; k++) {
            require(is_on_the_map(trace[k].point) && isfinite(trace[k].time_s));
            require(k == 0 || trace[k].time_s >= trace[k - 1].time_s);
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const ssk_file file = input_of(data, size);
    ssk_arena arena = {0};
    ssk_error error;
    ssk_node_file read;
    if (accepted(movements_in(&file, ssk_parse_ns2, &arena, &read, &error), &error)) {
        check(&read);
    }
    if (accepted(movements_in(&file, ssk_parse_bonnmotion, &arena, &read, &error), &error)) {
        check(&read);
    }
    if (accepted(movements_in(&file, ssk_parse_cooja, &arena, &read, &error), &error)) {
        check(&read);
    }
    if (accepted(movements_in(&file, ssk_parse_sumo, &arena, &read, &error), &error)) {
        check(&read);
        for (size_t i = 0; i < read.count; i++) {
            const ssk_mobility *node = &read.nodes[i];
            require(*read.ids[i] && node->present_from_s >= 0);
            require(node->present_until_s == 0 || node->present_until_s > node->present_from_s);
            for (size_t k = 0; k < node->absence_count; k++) {
                require(node->absences[k].from_s > node->present_from_s);
                require(node->absences[k].until_s >= node->absences[k].from_s);
            }
        }
    }
    ssk_arena_free(&arena);
    return 0;
}
