/* All result files are written before any takes its name, so a folder holds one campaign's set. */
#include "study/study.h"

#include "cli/console.h"
#include "output/gnuplot.h"
#include "output/overwrite.h"
#include "output/table_writer.h"
#include "report/report.h"

#define MAX_ANSWERS_SHOWN 12

typedef struct result_writer {
    ssk_output files[RESULT_FILES];
    ssk_details details;
} result_writer;

static ssk_status write_details(void *context, const ssk_table *rows, ssk_error *error)
{
    (void)error;
    const result_writer *writer = context;
    const result_file file = rows == &writer->details.flows ? FLOWS_FILE : NODES_FILE;
    table_append(rows, writer->files[rows == &writer->details.modes ? MODES_FILE : file].stream);
    return SSK_OK;
}

static ssk_status write_scenario(const campaign_record *record, const publication *target,
                                 FILE *stream, ssk_error *error)
{
    fputs(SCENARIO_HEADING, stream);
    if (!record->saved_scenario || !target->store_folder) {
        fputs(record->saved_scenario ? record->saved_scenario : record->scenario, stream);
        return SSK_OK;
    }
    char path[SSK_PATH_SIZE];
    SSK_TRY(ssk_path_print(path, error, "%s/%s", target->store_folder,
                           result_file_name(SCENARIO_FILE)));
    return ssk_study_rewrite(record->saved_scenario, path, target->folder, stream, error);
}

static ssk_status write_files(result_writer *writer, const ssk_campaign *campaign,
                              const publication *target, ssk_error *error)
{
    const ssk_findings *findings = ssk_campaign_findings(campaign);
    const campaign_record *record = findings->record;
    const char *folder = target->folder;
    const size_t files = record->has_modes ? RESULT_FILES : MODES_FILE;
    SSK_TRY(record->has_modes ? result_folder_check(folder, NULL, true, error) : SSK_OK);
    for (size_t i = 0; i < files; i++) {
        SSK_TRY(
            ssk_output_open(&writer->files[i], folder, result_file_name((result_file)i), error));
    }
    table_append(&findings->summary, writer->files[SUMMARY_FILE].stream);
    table_append(&findings->timing, writer->files[TIMING_FILE].stream);
    SSK_TRY(write_scenario(record, target, writer->files[SCENARIO_FILE].stream, error));
    SSK_TRY(report_write(findings, writer->files[REPORT_FILE].stream, error));
    SSK_TRY(ssk_campaign_details(campaign, &writer->details, error));
    if (record->has_modes && !writer->details.modes.closed) {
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

static ssk_status show(const invocation *call, const ssk_findings *found, ssk_error *error)
{
    SSK_TRY(table_write(&found->summary, call->format, stdout, error));
    fflush(stdout);
    if (call->format == FORMAT_TABLE) {
        console_say("%s", "");
    }
    for (size_t i = 0; found->record->type != SSK_CAMPAIGN_RUN && i < found->answer.count &&
                       i < MAX_ANSWERS_SHOWN;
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
    ssk_status status = report_chart(found, 0, &chart, error);
    status = status == SSK_OK ? gnuplot_draw(&chart, argument_text(call, "plot"), error) : status;
    chart_free(&chart);
    return status;
}

/* The folder's lock is given back before anything is printed, as a pager may keep us waiting. */
static ssk_status fill_folder(const ssk_campaign *campaign, const publication *target,
                              ssk_error *error)
{
    result_writer writer = {.details = {.drain = write_details, .context = &writer}};
    DIR *lock = NULL;
    ssk_status status = result_folder_lock(target->folder, &lock, error);
    status = status == SSK_OK ? write_files(&writer, campaign, target, error) : status;
    if (status == SSK_OK && target->traces) {
        status = traces_publish(target->folder, target->traces, error);
    }
    for (size_t i = 0; i < RESULT_FILES; i++) {
        ssk_output_discard(&writer.files[i]);
    }
    ssk_table_free(&writer.details.flows);
    ssk_table_free(&writer.details.nodes);
    ssk_table_free(&writer.details.modes);
    if (lock) {
        closedir(lock);
    }
    return status;
}

ssk_status publish_check_plot(const invocation *call, const ssk_campaign *campaign,
                              ssk_error *error)
{
    return argument_text(call, "plot") && ssk_campaign_findings(campaign)->record->axis_count == 0
               ? SSK_FAIL(error, SSK_INVALID, "--plot needs a sweep or cases to draw against")
               : SSK_OK;
}

ssk_status publish(const invocation *call, const ssk_campaign *campaign, const publication *target,
                   ssk_error *error)
{
    SSK_TRY(target->folder ? fill_folder(campaign, target, error) : SSK_OK);
    return show(call, ssk_campaign_findings(campaign), error);
}
