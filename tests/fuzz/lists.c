/* Traffic traces and tables of loss. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const ssk_file file = input_of(data, size);
    ssk_arena arena = {0};
    ssk_error error;
    ssk_traffic traffic = ssk_traffic_defaults();
    if (accepted(offers_in(&file, &arena, &traffic, &error), &error)) {
        require(traffic.trace_count > 0);
        for (size_t i = 0; i < traffic.trace_count; i++) {
            require(traffic.trace[i].time_ns >= (i ? traffic.trace[i - 1].time_ns : 0));
            require(traffic.trace[i].bytes <= SSK_MAX_BYTES);
        }
    }
    ssk_loss_table losses;
    if (accepted(losses_in(&file, &arena, &losses, &error), &error)) {
        require(losses.count > 0);
        for (size_t i = 0; i < losses.count; i++) {
            require(losses.rows[i].loss_db >= 0);
            require(*losses.rows[i].from && *losses.rows[i].to);
        }
    }
    ssk_arena_free(&arena);
    return 0;
}
