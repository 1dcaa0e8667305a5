/* The result files. All are written before any takes its name, so a folder holds one campaign's
 * set. */
#include "cli/console.h"
#include "output/gnuplot.h"
#include "output/overwrite.h"
#include "output/table_writer.h"
#include "pooling/link_totals.h"
#include "pooling/percentiles.h"
#include "pooling/row_pools.h"
#include "report/page.h"
#include "study/result_folder.h"

#include <stdlib.h>
#include <string.h>

#define MAX_ANSWERS_SHOWN 12

typedef struct result_writer {
    run_store *store;
    const char *store_folder; /* NULL if the files go there. */
    campaign_record record;
    campaign_findings findings;
    ssk_output files[RESULT_FILES];
    stored_topology topology;
    const char *topology_key;
    const campaign_variant *variant; /* Whose details are being written. */
    result_table details[2];         /* Of the flows, and of the nodes. */
    estimate *delay_p95;             /* Of that variant's flows and nodes, or NULL. */
    link_list links;
    result_table modes;
} result_writer;

static ssk_status load_topology(result_writer *writer, const campaign_variant *variant,
                                ssk_error *error)
{
    if (!writer->topology_key || strcmp(writer->topology_key, variant->topology) != 0) {
        SSK_TRY(store_read_topology(writer->store, variant->topology, &writer->topology, error));
        writer->topology_key = variant->topology;
    }
    return SSK_OK;
}

static ssk_status write_detail(void *context, size_t row, const figure_pool *pools,
                               ssk_error *error)
{
    result_writer *writer = context;
    const stored_topology *topology = &writer->topology;
    const bool of_node = row >= topology->flow_count;
    result_table *rows = &writer->details[of_node];
    const bool first = !rows->closed;
    add_labels(&writer->record, writer->variant, rows);
    if (of_node) {
        const ssk_node *node = &topology->nodes[row - topology->flow_count];
        table_text(rows, "node", ROLE_KEY, node->name);
        table_number(rows, "x", ROLE_KEY, node->position.x);
        table_number(rows, "y", ROLE_KEY, node->position.y);
        table_number(rows, "z", ROLE_KEY, node->position.z);
    } else {
        const size_t *ends = topology->flows[row];
        table_text(rows, "from", ROLE_KEY, topology->nodes[ends[0]].name);
        table_text(rows, "to", ROLE_KEY,
                   ends[1] == SSK_EVERYONE ? "broadcast" : topology->nodes[ends[1]].name);
    }
    add_figures(pools, writer->delay_p95 ? &writer->delay_p95[row] : NULL,
                writer->variant->replications, 0, rows);
    table_end_row(rows);
    return table_drain(rows, first, writer->files[FLOWS_FILE + of_node].stream, error);
}

static ssk_status write_details(result_writer *writer, const campaign_variant *variant,
                                ssk_error *error)
{
    SSK_TRY(load_topology(writer, variant, error));
    writer->variant = variant;
    free(writer->delay_p95);
    SSK_TRY(
        percentiles_of_rows(writer->store, variant, &writer->topology, &writer->delay_p95, error));
    return row_pools_visit(writer->store, variant, &writer->topology, write_detail, writer, error);
}

static ssk_status write_modes(result_writer *writer, const campaign_variant *variant,
                              ssk_error *error)
{
    SSK_TRY(link_totals_read(writer->store, variant, &writer->topology, &writer->links, error));
    for (size_t i = 0; i < writer->links.count; i++) {
        const bool first = !writer->modes.closed;
        link_add_row(&writer->record, variant, &writer->topology, &writer->links.items[i],
                     &writer->modes);
        SSK_TRY(table_drain(&writer->modes, first, writer->files[MODES_FILE].stream, error));
    }
    return SSK_OK;
}

static ssk_status write_timing(const campaign_record *record, FILE *stream, ssk_error *error)
{
    result_table rows = {0};
    for (size_t first = 0, end = 0; first < record->count; first = end) {
        end = record_point_end(record, first);
        for (const campaign_variant *variant = &record->variants[first];
             variant < record->variants + end && variant_has_row(variant); variant++) {
            add_labels(record, variant, &rows);
            table_number(&rows, "replications", ROLE_RESULT, (double)variant->replications);
            table_number(&rows, "seconds", ROLE_RESULT, variant_seconds(variant));
            table_number(&rows, "cpu_seconds", ROLE_RESULT, variant_cpu_seconds(variant));
            if (record->type == CAMPAIGN_COMPARE) {
                table_number(&rows, "speed_up", ROLE_RESULT,
                             variant_cpu_seconds(&record->variants[end - 1]) /
                                 variant_cpu_seconds(variant));
            }
            table_text(&rows, "hash", ROLE_RESULT, variant->key);
            table_end_row(&rows);
        }
    }
    const ssk_status status = table_write(&rows, FORMAT_CSV, stream, error);
    table_free(&rows);
    return status;
}

static ssk_status write_scenario(const result_writer *writer, const char *folder, FILE *stream,
                                 ssk_error *error)
{
    const campaign_record *record = &writer->record;
    fputs(SCENARIO_HEADING, stream);
    if (!record->saved_scenario || !writer->store_folder) {
        fputs(record->saved_scenario ? record->saved_scenario : record->scenario, stream);
        return SSK_OK;
    }
    char path[SSK_PATH_SIZE];
    SSK_TRY(ssk_path_print(path, error, "%s/%s", writer->store_folder,
                           result_file_name(SCENARIO_FILE)));
    return ssk_study_rewrite(record->saved_scenario, path, folder, stream, error);
}

static ssk_status write_files(result_writer *writer, const char *folder, ssk_error *error)
{
    const campaign_record *record = &writer->record;
    const size_t files = record->has_modes ? RESULT_FILES : MODES_FILE;
    SSK_TRY(record->has_modes ? result_folder_check(folder, NULL, true, error) : SSK_OK);
    for (size_t i = 0; i < files; i++) {
        SSK_TRY(
            ssk_output_open(&writer->files[i], folder, result_file_name((result_file)i), error));
    }
    SSK_TRY(table_write(&writer->findings.summary, FORMAT_CSV, writer->files[SUMMARY_FILE].stream,
                        error));
    SSK_TRY(write_timing(record, writer->files[TIMING_FILE].stream, error));
    SSK_TRY(write_scenario(writer, folder, writer->files[SCENARIO_FILE].stream, error));
    SSK_TRY(
        report_write(&writer->findings, writer->store, writer->files[REPORT_FILE].stream, error));
    for (const campaign_variant *variant = record->variants;
         variant < record->variants + record->count; variant++) {
        if (variant_has_row(variant)) {
            SSK_TRY(write_details(writer, variant, error));
            SSK_TRY(record->has_modes ? write_modes(writer, variant, error) : SSK_OK);
        }
    }
    if (record->has_modes && !writer->modes.closed) {
        fputs("from,to,mode,frames,frame_error_rate\n", writer->files[MODES_FILE].stream);
    }
    for (size_t i = 0; i < files; i++) {
        SSK_TRY(ssk_output_close(&writer->files[i], error));
    }
    for (size_t i = 0; i < files; i++) {
        SSK_TRY(overwrite_commit(&writer->files[i], error));
    }
    return record->has_modes ? SSK_OK : result_folder_drop_modes(folder, error);
}

static ssk_status show(const invocation *call, const campaign_findings *found, ssk_error *error)
{
    SSK_TRY(table_write(&found->summary, call->format, stdout, error));
    fflush(stdout);
    if (call->format == FORMAT_TABLE) {
        console_say("%s", "");
    }
    for (size_t i = 0;
         found->record->type != CAMPAIGN_RUN && i < found->answer.count && i < MAX_ANSWERS_SHOWN;
         i++) {
        console_paragraph(found->answer.lines[i]);
    }
    for (size_t i = 0; i < found->remarks.count; i++) {
        console_paragraph(found->remarks.lines[i]);
    }
    if (!argument_text(call, "plot")) {
        return SSK_OK;
    }
    line_chart chart = {0};
    ssk_status status = findings_chart(found, 0, &chart, error);
    status = status == SSK_OK ? gnuplot_draw(&chart, argument_text(call, "plot"), error) : status;
    chart_free(&chart);
    return status;
}

/* The folder's lock is given back before anything is printed, as a pager may keep us waiting. */
static ssk_status fill_folder(result_writer *writer, const char *folder, trace_staging *traces,
                              ssk_error *error)
{
    DIR *lock = NULL;
    ssk_status status = result_folder_lock(folder, &lock, error);
    status = status == SSK_OK ? write_files(writer, folder, error) : status;
    if (status == SSK_OK && traces) {
        status = traces_publish(folder, traces, error);
    }
    if (lock) {
        closedir(lock);
    }
    return status;
}

static ssk_status make_all(result_writer *writer, invocation *call, const publication *target,
                           ssk_error *error)
{
    static void (*const analyses[])(campaign_findings *) = {run_findings, compare_findings,
                                                            pilots_findings};
    size_t number = target->number;
    SSK_TRY(store_read_campaign(writer->store, &number, &writer->record, error));
    SSK_TRY(argument_text(call, "plot") ? record_check_plot(&writer->record, error) : SSK_OK);
    for (size_t i = 0; i < writer->record.count; i++) {
        SSK_TRY(percentile_of_network(writer->store, &writer->record.variants[i], error));
    }
    writer->findings = (campaign_findings){
        .record = &writer->record,
        .charted = {SSK_GOODPUT_BPS, SSK_DELIVERY_RATIO, SSK_DELAY_MEAN_S, SSK_FRAME_ERROR_RATE}};
    analyses[writer->record.type](&writer->findings);
    SSK_TRY(add_diagnostics(&writer->findings, error));
    if (writer->findings.answer.arena.failed || writer->findings.remarks.arena.failed) {
        return SSK_FAIL_MEMORY(error);
    }
    SSK_TRY(target->folder ? fill_folder(writer, target->folder, target->traces, error) : SSK_OK);
    return show(call, &writer->findings, error);
}

ssk_status publish(invocation *call, const publication *target, ssk_error *error)
{
    result_writer *writer = calloc(1, sizeof *writer);
    if (!writer) {
        return SSK_FAIL_MEMORY(error);
    }
    writer->store = target->store;
    writer->store_folder = target->store_folder;
    const ssk_status status = make_all(writer, call, target, error);
    for (size_t i = 0; i < RESULT_FILES; i++) {
        ssk_output_discard(&writer->files[i]);
    }

    table_free(&writer->details[0]);
    table_free(&writer->details[1]);
    table_free(&writer->findings.summary);
    ssk_messages_free(&writer->findings.answer);
    ssk_messages_free(&writer->findings.remarks);
    ssk_arena_free(&writer->topology.arena);
    record_free(&writer->record);
    table_free(&writer->modes);
    free(writer->links.items);
    free(writer->delay_p95);
    free(writer);
    return status;
}

ssk_status publish_session(campaign_session *session, ssk_error *error)
{
    publication target = {session->store, 0, session->folder, &session->traces, NULL};
    size_t imprecise = 0;
    size_t computed = 0;
    size_t reused = 0;
    SSK_TRY(session_record(session, &target.number, error));
    SSK_TRY(publish(session->call, &target, error));
    for (const campaign_variant *variant = session->record.variants;
         variant < session->record.variants + session->record.count; variant++) {
        imprecise += variant->role == VARIANT_ROW && !variant_is_precise(&session->record, variant);
        for (size_t i = 0; i < variant->replications; i++) {
            computed += variant->runs[i].origin == RUN_COMPUTED;
            reused += variant->runs[i].origin == RUN_REUSED;
        }
    }
    if (imprecise) {
        console_say("warning: %zu row(s) did not reach the precision within max_replications",
                    imprecise);
    }
    console_say("%zu run(s) computed, %zu reused. The report is %s/report.html", computed, reused,
                session->folder);
    return SSK_OK;
}
