/* The figures of a variant's flows, nodes and links in all its runs. */
#include "pooling/pooling.h"

#include <ssk/core/array.h>

#include <stdlib.h>

/* A large network is taken in parts of about so many rows of all runs together, which bounds the
 * memory. */
#define MOST_SUMMARIES 16384
#define FEWEST_ROWS 16
/* So many runs stay open from one part to the next, and need not seek their place again. */
#define MOST_OPEN 1024

typedef struct row_reader {
    run_store *store;
    const char *key;
    size_t runs;
    size_t total; /* Rows. */
    size_t rows;  /* Of a part. */
    size_t kept_open;
    run_details *details;   /* For each run that is kept open, and one for all others. */
    run_summary *summaries; /* Of a part, row by row. */
} row_reader;

static ssk_status visit_parts(row_reader *reader, row_visitor *visit, void *context,
                              ssk_error *error)
{
    const size_t runs = reader->runs;
    for (size_t first = 0; first < reader->total; first += reader->rows) {
        const size_t count = SSK_MIN(reader->total - first, reader->rows);
        SSK_TRY(watcher_check(reader->store->database.watcher, error));
        for (size_t run = 0; run < runs; run++) {
            run_details *details = &reader->details[SSK_MIN(run, reader->kept_open)];
            if (first == 0 || run >= reader->kept_open) {
                SSK_TRY(
                    details_open(reader->store, reader->key, run, reader->total, details, error));
            }
            SSK_TRY(details_read(reader->store, details, first, count, reader->summaries + run,
                                 runs, error));
        }
        for (size_t row = 0; row < count; row++) {
            SSK_TRY(visit(context, first + row, (run_set){reader->summaries + row * runs, runs},
                          error));
        }
    }
    return SSK_OK;
}

ssk_status rows_visit(run_store *store, const campaign_variant *variant, size_t runs,
                      row_visitor *visit, void *context, ssk_error *error)
{
    row_reader reader = {.store = store, .key = variant->key, .runs = runs};
    reader.total = store->topology.flow_count + store->topology.node_count;
    reader.rows = SSK_MIN(reader.total, SSK_MAX(MOST_SUMMARIES / runs, FEWEST_ROWS));
    reader.kept_open = reader.rows < reader.total ? SSK_MIN(runs, MOST_OPEN) : 0;
    reader.details = calloc(reader.kept_open + 1, sizeof *reader.details);
    reader.summaries = calloc(reader.rows * runs, sizeof *reader.summaries);
    const ssk_status status = reader.details && reader.summaries
                                  ? visit_parts(&reader, visit, context, error)
                                  : SSK_FAIL_MEMORY(error);
    for (size_t i = 0; reader.details && i <= reader.kept_open; i++) {
        details_close(&reader.details[i]);
    }
    free(reader.details);
    free(reader.summaries);
    return status;
}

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

ssk_status link_totals_read(run_store *store, const campaign_variant *variant, size_t runs,
                            link_list *totals, ssk_error *error)
{
    free(totals->items);
    *totals = (link_list){0};
    ssk_bytes bytes = {0};
    for (size_t run = 0, capacity = 0; run < runs; run++) {
        bytes.size = totals->count * sizeof *totals->items;
        const ssk_status status =
            store_read_blob(store, variant->key, run, "links", &bytes, &capacity, error);
        *totals = (link_list){(ssk_link_use *)bytes.data, bytes.size / sizeof *totals->items};
        SSK_TRY(status);
        merge(totals);
    }
    const size_t nodes = store->topology.node_count;
    for (ssk_link_use *link = totals->items; link && link < totals->items + totals->count; link++) {
        link->mode[sizeof link->mode - 1] = '\0';
        if (link->from >= nodes || (link->to >= nodes && link->to != SSK_LINK_BROADCAST)) {
            return SSK_FAIL(error, SSK_FAILED, "a stored run has a link to a node that it lacks");
        }
    }
    return SSK_OK;
}
