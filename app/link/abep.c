/* The commands of the analysis: abep and required. */
#include "cli/console.h"
#include "link/grid.h"

#include <ssk/core/parallel.h>

#include <math.h>

typedef struct answer {
    ssk_abep abep;
    double snr_db;
} answer;

typedef struct analysis_job {
    link_grid grid;
    answer *answers;
} analysis_job;

static ssk_status check_row(const link_row *row, ssk_error *error)
{
    if (row->radio.format.code != SSK_CODE_NONE) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "--code: the analysis ends before the decoder. Without --code, and at the "
            "same --snr, it gives the ABEP of the coded bits that the decoder gets. For "
            "the errors after the decoder, use `ssksim link --code %s`",
            ssk_code_names[row->radio.format.code]);
    }
    ssk_analysis *analysis = NULL;
    SSK_TRY(row_analysis_create(row, &analysis, error));
    ssk_analysis_destroy(analysis);
    return SSK_OK;
}

static ssk_status solve(void *context, size_t worker, size_t index, ssk_error *error)
{
    (void)worker;
    analysis_job *job = context;
    const link_row *row = &job->grid.rows[index];
    answer *result = &job->answers[index];
    if (!progress_update((double)index / (double)job->grid.count)) {
        return SSK_FAIL(error, SSK_INTERRUPTED, "interrupted");
    }
    ssk_analysis *analysis = NULL;
    SSK_TRY(row_analysis_create(row, &analysis, error));
    result->abep.exact = ssk_analysis_is_exact(analysis);
    const ssk_status status =
        job->grid.has_level
            ? ssk_analysis_abep(analysis, grid_snr_db(&job->grid, row), &result->abep, error)
            : ssk_analysis_required(analysis, row->target, &result->snr_db, error);
    ssk_analysis_destroy(analysis);
    return status;
}

static void tabulate(const analysis_job *job, ssk_table *rows)
{
    size_t unreachable = 0;
    for (size_t i = 0; i < job->grid.count; i++) {
        const answer *result = &job->answers[i];
        grid_describe(&job->grid, &job->grid.rows[i], rows);
        if (job->grid.has_level) {
            ssk_table_number(rows, "abep", SSK_ROLE_RESULT, result->abep.value);
            ssk_table_number(rows, "log10_abep", SSK_ROLE_RESULT, result->abep.log10_value);
        } else {
            grid_add_levels(&job->grid, &job->grid.rows[i], result->snr_db, SSK_ROLE_RESULT, rows);
            unreachable += isnan(result->snr_db) ? 1 : 0;
        }
        ssk_table_text(rows, "kind", SSK_ROLE_RESULT, result->abep.exact ? "exact" : "bound");
        ssk_table_end_row(rows);
    }
    if (unreachable) {
        console_say("warning: in %zu row(s) no SNR within %d dB of 0 gives the target, and the "
                    "levels are empty",
                    unreachable, SSK_MAX_SNR_DB);
    }
}

static ssk_status plot(const analysis_job *job, const ssk_table *rows, const char *path,
                       ssk_error *error)
{
    const char *x = grid_x_column(&job->grid, rows);
    line_chart chart = {.y_log = job->grid.has_level, .y_floor = 1e-300};
    ssk_status status = chart_from_table(
        &chart, rows, (chart_columns){.x = x, .y = chart.y_log ? "abep" : "snr_db"}, error);
    chart.y_label = chart.y_log ? "Average bit error probability" : "Required SNR, Es/N0 (dB)";
    if (x && status == SSK_OK) {
        chart.x_label = level_label(job->grid.level);
        chart.markers = false;
        status = grid_add_curves(&job->grid, &chart, error);
    }
    status = status == SSK_OK ? gnuplot_draw(&chart, path, error) : status;
    chart_free(&chart);
    return status;
}

static ssk_status run(invocation *call, ssk_error *error)
{
    analysis_job job;
    SSK_TRY(grid_read(call, check_row, &job.grid, error));
    job.answers = ssk_arena_take(&call->arena, job.grid.count, sizeof *job.answers);
    progress_begin(call->command->name);
    SSK_TRY(job.answers ? ssk_parallel_for(call->jobs, job.grid.count, solve, &job, error)
                        : SSK_FAIL_MEMORY(error));
    progress_end();
    ssk_table rows = {0};
    tabulate(&job, &rows);
    ssk_status status = table_write(&rows, call->format, stdout, error);
    if (status == SSK_OK && argument_text(call, "plot")) {
        status = plot(&job, &rows, argument_text(call, "plot"), error);
    }
    ssk_table_free(&rows);
    return status;
}

const cli_command abep_command = {
    .name = "abep",
    .summary = "Compute a link's average bit error probability",
    .notes =
        "A LIST is values such as 1,3,perfect or a range such as 0..30by2, and each combination "
        "gives a row. "
        "`kind` is exact, or bound for a union bound, which takes up to 8192 words. "
        "lmmse is analysed in block fading; data-aided and a frequency offset have no analysis. "
        "In block fading the ABEP says little about packets: use `ssksim link` for those, and for "
        "a code. The ABEP is that before any decoder, so --code must be none.",
    .examples = "ssksim abep --scheme ssk,tosd --nt 4 --em-n0 0..30by2 --plot abep.svg\n"
                "ssksim abep --fading rician --rice-k 5dB --departure-angle 30 --snr 0..30by2\n",
    .options = {link_options, matrix_file_options, level_options, plot_options, format_options},
    .run = run,
};

static const cli_option target_options[] = {
    {.name = "target", .value = "LIST", .section = level_settings}, {0}};

const cli_command required_command = {
    .name = "required",
    .summary = "Find the SNR at which a link reaches a bit error probability",
    .notes = "A LIST is values such as 1,3,perfect or a range such as 1..10, and each combination "
             "gives a row. "
             "Where `kind` is bound, a little less than this SNR is enough. The target is the ABEP "
             "before any decoder, so --code must be none; `ssksim link` simulates a code.",
    .examples = "ssksim required --scheme ssk,tosd --pilots 1,3,10,perfect --target 1e-4\n",
    .options = {link_options, matrix_file_options, target_options, plot_options, format_options},
    .run = run,
};
