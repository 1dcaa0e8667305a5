#include "pooling/link_totals.h"

#include "cli/console.h"

#include <math.h>
#include <stdlib.h>

/* Sorts the list, and adds up the items of one link and mode. */
static void merge(link_list *list)
{
    if (list->count == 0) {
        return;
    }
    qsort(list->items, list->count, sizeof *list->items, ssk_link_use_compare);
    ssk_link_use *total = list->items;
    for (const ssk_link_use *use = total + 1; use < list->items + list->count; use++) {
        if (ssk_link_use_compare(use, total) != 0) {
            *++total = *use;
            continue;
        }
        total->frames += use->frames;
        total->addressees += use->addressees;
        total->receptions += use->receptions;
    }
    list->count = (size_t)(total - list->items) + 1;
}

ssk_status link_totals_read(run_store *store, const campaign_variant *variant,
                            const stored_topology *topology, link_list *totals, ssk_error *error)
{
    totals->count = 0;
    for (size_t run = 0; run < variant->replications; run++) {
        SSK_TRY(console_check_interrupt(error));
        SSK_TRY(store_read_links(store, variant->key, run, totals, error));
        merge(totals);
    }
    for (ssk_link_use *link = totals->items; link && link < totals->items + totals->count; link++) {
        link->mode[sizeof link->mode - 1] = '\0';
        if (link->from >= topology->node_count ||
            (link->to >= topology->node_count && link->to != SSK_LINK_BROADCAST)) {
            return SSK_FAIL(error, SSK_FAILED, "a stored run has a link to a node that it lacks");
        }
    }
    return SSK_OK;
}

void link_add_row(const campaign_record *record, const campaign_variant *variant,
                  const stored_topology *topology, const ssk_link_use *link, result_table *rows)
{
    add_labels(record, variant, rows);
    table_text(rows, "from", ROLE_KEY, topology->nodes[link->from].name);
    table_text(rows, "to", ROLE_KEY,
               link->to == SSK_LINK_BROADCAST ? "broadcast" : topology->nodes[link->to].name);
    table_text(rows, "mode", ROLE_KEY, link->mode);
    table_number(rows, "frames", ROLE_RESULT, link->frames);
    table_number(rows, "frame_error_rate", ROLE_RESULT,
                 link->addressees > 0 ? (link->addressees - link->receptions) / link->addressees
                                      : NAN);
    table_end_row(rows);
}
