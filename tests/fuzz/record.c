/* The JSON records of the store. */
#include "fuzz.h"

#include "store/json.h"

static void check_record(const char *text)
{
    campaign_record read = {0};
    if (record_unpack(text, &read, NULL) == SSK_OK) {
        campaign_record again = {0};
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
    stored_topology topology = {0};
    const bool valid = topology_unpack(text, &topology, NULL) == SSK_OK;
    for (size_t i = 0; valid && i < topology.flow_count; i++) {
        require(topology.flows[i][0] < topology.node_count);
        require(topology.flows[i][1] < topology.node_count || topology.flows[i][1] == SSK_EVERYONE);
    }
    ssk_arena_free(&topology.arena);
    free(text);
    return 0;
}
