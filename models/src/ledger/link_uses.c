#include "ledger/link_uses.h"

#include <ssk/core/array.h>
#include <ssk/core/stream.h>

#include <stdio.h>
#include <stdlib.h>

void ssk_link_uses_free(ssk_link_uses *uses)
{
    free(uses->items);
    ssk_map_free(&uses->places);
    *uses = (ssk_link_uses){0};
}

static ssk_status add_use(ssk_link_uses *uses, const ssk_plan *plan, size_t node, size_t to,
                          size_t mode, ssk_error *error)
{
    const ssk_network *network = ssk_plan_network(plan);
    const ssk_radio_config *radio = &network->radios[network->nodes[node].radio];
    SSK_TRY(SSK_RESERVE(uses->items, uses->capacity, uses->count + 1, error));
    ssk_link_use *use = &uses->items[uses->count++];
    *use = (ssk_link_use){.from = (uint32_t)node,
                          .to = to == SSK_EVERYONE ? SSK_LINK_BROADCAST : (uint32_t)to};
    if (mode < radio->mode_count) {
        snprintf(use->mode, sizeof use->mode, "%s", radio->modes[mode].name);
    }
    return SSK_OK;
}

ssk_status ssk_link_uses_find(ssk_link_uses *uses, const ssk_plan *plan, size_t node,
                              const ssk_frame *frame, ssk_link_use **use, ssk_error *error)
{
    const uint64_t key = ssk_hash_mix(frame->to, (uint64_t)node << 16 | frame->mode);
    size_t place = ssk_map_get(&uses->places, key);
    *use = NULL;
    if (place == 0) {
        const size_t to = ssk_plan_node(plan, frame->to);
        if (to == SSK_NO_NODE) {
            return SSK_OK;
        }
        SSK_TRY(add_use(uses, plan, node, to, frame->mode, error));
        place = uses->count;
        SSK_TRY(ssk_map_set(&uses->places, key, place, error));
    }
    *use = &uses->items[place - 1];
    return SSK_OK;
}

void ssk_link_uses_move(ssk_link_uses *uses, ssk_results *results)
{
    if (uses->count > 0) {
        qsort(uses->items, uses->count, sizeof *uses->items, ssk_link_use_compare);
    }
    results->links = uses->items;
    results->link_count = uses->count;
    uses->items = NULL;
    ssk_link_uses_free(uses);
}
