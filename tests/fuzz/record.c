/* The JSON records of the store. */
#include "fuzz.h"

#include "campaign/record.h"

static void check_record(const char *text)
{
    record read = {0};
    if (record_unpack(text, &read, NULL) == SSK_OK) {
        record again = {0};
        char *packed = record_pack(&read);
        require(packed && record_unpack(packed, &again, NULL) == SSK_OK);
        char *repacked = record_pack(&again);
        require(repacked && strcmp(packed, repacked) == 0);
        free(packed);
        free(repacked);
        record_free(&again);
    }
    record_free(&read);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = string_of(data, size);
    check_record(text);
    topology shape = {0};
    const bool sound = topology_unpack(text, &shape, NULL) == SSK_OK;
    for (size_t i = 0; sound && i < shape.flow_count; i++) {
        require(shape.flows[i][0] < shape.node_count);
        require(shape.flows[i][1] < shape.node_count || shape.flows[i][1] == SSK_EVERYONE);
    }
    ssk_arena_free(&shape.arena);
    free(text);
    return 0;
}
