/* The columns that the tables of all campaigns share. */
#include "studies/studies.h"

#include "pooling/pooling.h"

#include <stdlib.h>

/* Of a table of details, before it is drained. */
#define MOST_ROWS 64

static void add_labels(const campaign_record *record, const campaign_variant *variant,
                       ssk_table *rows)
{
    for (size_t i = 0; i < record->axis_count; i++) {
        ssk_table_value(rows, record->axes[i], SSK_ROLE_KEY, variant->labels[i]);
        ssk_table_set_unit(rows, record->units[i]);
    }
}

void add_estimate(ssk_table *rows, const char *name, ssk_column_role role, estimate known)
{
    ssk_table_estimate(rows, name, role, known.value, known.below, known.above);
}

static ssk_column_role role_if(bool is_shown)
{
    return is_shown ? SSK_ROLE_RESULT : SSK_ROLE_DETAIL;
}

static bool is_shown(const campaign_record *record, ssk_figure figure)
{
    switch (record->type) {
    case SSK_CAMPAIGN_COMPARE:
        return figure == SSK_GOODPUT_BPS || figure == SSK_FRAME_ERROR_RATE;
    case SSK_CAMPAIGN_PILOTS:
        return figure == record->objective;
    default:
        return record->count > 1 ? ssk_metrics[figure].shown == SSK_SHOWN_ALWAYS
                                 : ssk_metrics[figure].shown != SSK_SHOWN_NEVER;
    }
}

static void add_figures(const campaign_record *record, size_t replications, const estimate *figures,
                        ssk_table *rows)
{
    ssk_table_number(rows, "replications",
                     role_if(record->type == SSK_CAMPAIGN_RUN && record->count == 1),
                     (double)replications);
    for (ssk_figure i = 0; i < SSK_FIGURE_COUNT; i++) {
        const ssk_column_role role = role_if(is_shown(record, i));
        if (ssk_metrics[i].pooling == SSK_POOL_TOTAL) {
            ssk_table_number(rows, ssk_metrics[i].name, role, figures[i].value);
        } else {
            add_estimate(rows, ssk_metrics[i].name, role, figures[i]);
        }
    }
}

void add_variant(const campaign_record *record, const campaign_variant *variant, ssk_table *rows)
{
    bool widths_differ = false;
    for (size_t i = 1; !rows->closed && i < record->count; i++) {
        widths_differ |= record->variants[i].bandwidth_hz != record->variants->bandwidth_hz;
    }
    add_labels(record, variant, rows);
    add_figures(record, variant->replications, variant->figures, rows);
    ssk_table_number(rows, "bandwidth_hz", role_if(widths_differ), variant->bandwidth_hz);
    ssk_table_number(rows, "warmup_s", SSK_ROLE_DETAIL, variant->warmup_s);
    ssk_table_number(rows, "steady", SSK_ROLE_DETAIL,
                     isnan(variant->warmup_s) ? NAN : (double)variant->steady);
}

double variant_cpu_seconds(const campaign_variant *variant)
{
    double cpu_seconds = 0;
    for (size_t i = 0; i < variant->replications; i++) {
        cpu_seconds += variant->runs[i].cpu_seconds;
    }
    return cpu_seconds;
}

static void add_timing(const campaign_record *record, const campaign_variant *variant,
                       const campaign_variant *reference, ssk_table *rows)
{
    double seconds = 0;
    for (size_t i = 0; i < variant->replications; i++) {
        seconds += variant->runs[i].seconds;
    }
    add_labels(record, variant, rows);
    ssk_table_number(rows, "replications", SSK_ROLE_RESULT, (double)variant->replications);
    ssk_table_number(rows, "seconds", SSK_ROLE_RESULT, seconds);
    ssk_table_number(rows, "cpu_seconds", SSK_ROLE_RESULT, variant_cpu_seconds(variant));
    if (record->type == SSK_CAMPAIGN_COMPARE) {
        ssk_table_number(rows, "speed_up", SSK_ROLE_RESULT,
                         variant_cpu_seconds(reference) / variant_cpu_seconds(variant));
    }
    ssk_table_text(rows, "hash", SSK_ROLE_RESULT, variant->key);
    ssk_table_end_row(rows);
}

void timing_table_fill(const campaign_record *record, ssk_table *rows)
{
    for (size_t first = 0, end = 0; first < record->count; first = end) {
        end = record_point_end(record, first);
        for (size_t i = first; i < end && variant_has_row(&record->variants[i]); i++) {
            add_timing(record, &record->variants[i], &record->variants[end - 1], rows);
        }
    }
}

typedef struct detail_writer {
    const campaign_record *record;
    const campaign_variant *variant;
    ssk_details *details;
    run_histograms delays;
    link_list links;
} detail_writer;

/* Once the table has more than so many rows. */
static ssk_status drain(ssk_details *details, ssk_table *rows, size_t most, ssk_error *error)
{
    if (rows->arena.failed) {
        return SSK_FAIL_MEMORY(error);
    }
    if (details->drain && rows->rows > most) {
        SSK_TRY(details->drain(details->context, rows, error));
        ssk_table_clear(rows);
    }
    return SSK_OK;
}

static void add_ends(const stored_topology *topology, size_t from, size_t to, bool is_broadcast,
                     ssk_table *rows)
{
    ssk_table_text(rows, "from", SSK_ROLE_KEY, topology->nodes[from].name);
    ssk_table_text(rows, "to", SSK_ROLE_KEY, is_broadcast ? "broadcast" : topology->nodes[to].name);
}

static ssk_status add_flow_or_node(void *context, size_t row, run_set runs, ssk_error *error)
{
    detail_writer *writer = context;
    const stored_topology *topology = &writer->record->store->topology;
    const bool is_flow = row < topology->flow_count;
    ssk_table *rows = is_flow ? &writer->details->flows : &writer->details->nodes;
    add_labels(writer->record, writer->variant, rows);
    if (is_flow) {
        const size_t *ends = topology->flows[row];
        add_ends(topology, ends[0], ends[1], ends[1] == SSK_EVERYONE, rows);
    } else {
        const ssk_node *node = &topology->nodes[row - topology->flow_count];
        ssk_table_text(rows, "node", SSK_ROLE_KEY, node->name);
        ssk_table_number(rows, "x", SSK_ROLE_KEY, node->position.x);
        ssk_table_number(rows, "y", SSK_ROLE_KEY, node->position.y);
        ssk_table_number(rows, "z", SSK_ROLE_KEY, node->position.z);
    }
    estimate figures[SSK_FIGURE_COUNT];
    runs_estimate_all(runs, is_flow, figures);
    SSK_TRY(percentiles_of_row(&writer->delays, row, figures, error));
    add_figures(writer->record, runs.count, figures, rows);
    ssk_table_end_row(rows);
    return drain(writer->details, rows, MOST_ROWS, error);
}

static ssk_status add_link(detail_writer *writer, const ssk_link_use *link, ssk_error *error)
{
    ssk_table *rows = &writer->details->modes;
    add_labels(writer->record, writer->variant, rows);
    add_ends(&writer->record->store->topology, link->from, link->to, link->to == SSK_LINK_BROADCAST,
             rows);
    ssk_table_text(rows, "mode", SSK_ROLE_KEY, link->mode);
    ssk_table_number(rows, "frames", SSK_ROLE_RESULT, link->frames);
    ssk_table_number(rows, "frame_error_rate", SSK_ROLE_RESULT,
                     (link->addressees - link->receptions) / link->addressees);
    ssk_table_end_row(rows);
    return drain(writer->details, rows, MOST_ROWS, error);
}

static ssk_status add_details(detail_writer *writer, const campaign_variant *variant,
                              ssk_error *error)
{
    run_store *store = writer->record->store;
    writer->variant = variant;
    SSK_TRY(store_read_topology(store, variant->topology, error));
    SSK_TRY(histograms_load(store, variant, &writer->delays, error));
    SSK_TRY(rows_visit(store, variant, variant->replications, add_flow_or_node, writer, error));
    if (writer->record->has_modes) {
        SSK_TRY(link_totals_read(store, variant, variant->replications, &writer->links, error));
    }
    for (size_t i = 0; i < writer->links.count; i++) {
        SSK_TRY(add_link(writer, &writer->links.items[i], error));
    }
    return SSK_OK;
}

ssk_status detail_tables_fill(const campaign_record *record, ssk_details *details, ssk_error *error)
{
    detail_writer writer = {.record = record, .details = details};
    ssk_status status = SSK_OK;
    for (size_t i = 0; i < record->count && status == SSK_OK; i++) {
        if (variant_has_row(&record->variants[i])) {
            status = database_begin(&record->store->database, false, error);
            status = status == SSK_OK ? add_details(&writer, &record->variants[i], error) : status;
            status = database_end(&record->store->database, status, error);
        }
    }
    histograms_free(&writer.delays);
    free(writer.links.items);
    SSK_TRY(status);
    SSK_TRY(drain(details, &details->flows, 0, error));
    SSK_TRY(drain(details, &details->nodes, 0, error));
    return drain(details, &details->modes, 0, error);
}
