/* The channels of `channel.fading`. Which of their axes is which depends on the antennas, and so
 * they are arranged once the radios and flows are known. */
#include "builder/builder.h"

#include <ssk/core/array.h>
#include <ssk/models/radio_queries.h>

typedef struct antenna_counts {
    size_t nr;
    size_t nt;
} antenna_counts;

static antenna_counts most_of_all_radios(const ssk_network *network)
{
    antenna_counts most = {0, 0};
    for (size_t i = 0; i < network->radio_count; i++) {
        most.nr = SSK_MAX(most.nr, network->radios[i].nr);
        most.nt = SSK_MAX(most.nt, ssk_radio_most_nt(&network->radios[i]));
    }
    return most;
}

static antenna_counts most_of_flows(const ssk_network *network)
{
    antenna_counts most = {0, 0};
    size_t counted_radio = SIZE_MAX;
    for (const ssk_flow *flow = network->flows; flow < network->flows + network->flow_count;
         flow++) {
        const size_t to =
            flow->to == SSK_EVERYONE ? (flow->from + 1) % network->node_count : flow->to;
        most.nr = SSK_MAX(most.nr, network->radios[network->nodes[to].radio].nr);
        if (network->nodes[flow->from].radio != counted_radio) {
            counted_radio = network->nodes[flow->from].radio;
            most.nt = SSK_MAX(most.nt, ssk_radio_most_nt(&network->radios[counted_radio]));
        }
    }
    return most;
}

static bool fits(const ssk_matrices *channels, antenna_counts antennas)
{
    return (channels->rows == antennas.nr && channels->columns == antennas.nt) ||
           (channels->count == 1 && channels->columns == antennas.nr * antennas.nt);
}

/* The channels describe the largest arrays that the flows use, or those of any radio, as one that
 * only relays or acknowledges may have more antennas. If neither fits, the flows' antennas stand.
 */
ssk_status ssk_build_channels(ssk_builder *builder)
{
    ssk_network *network = &builder->top.scenario.network;
    ssk_matrices *channels = &network->fading.channels;
    const ssk_value *fading = ssk_value_get(ssk_value_get(builder->root, "channel"), "fading");
    const ssk_value *value = ssk_value_get(fading, "channels");
    if (!value) {
        return SSK_OK;
    }
    const antenna_counts used = most_of_flows(network);
    const antenna_counts all = most_of_all_radios(network);
    const antenna_counts choices[] = {used, {all.nr, used.nt}, all};
    ssk_matrix_query query = {
        .axes = ssk_names_text(builder->reader->arena, builder->top.channel_axes)};
    antenna_counts chosen = used;
    for (size_t i = 0; i < SSK_COUNT(choices) && (all.nr > used.nr || all.nt > used.nt); i++) {
        query.nr = choices[i].nr;
        query.nt = choices[i].nt;
        if (ssk_reader_matrices(builder->reader, value, &query, channels) == SSK_OK &&
            fits(channels, choices[i])) {
            chosen = choices[i];
            break;
        }
    }
    query.nr = chosen.nr;
    query.nt = chosen.nt;
    query.refuse_zero_channels = !ssk_value_get(fading, "normalize");
    SSK_TRY(ssk_reader_matrices(builder->reader, value, &query, channels));
    if (query.note) {
        ssk_reader_note(builder->reader, builder->root, SSK_CHANNELS_KEY, "%s", query.note);
    }
    return SSK_OK;
}
