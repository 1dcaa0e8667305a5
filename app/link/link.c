/* The command link. */
#include "cli/console.h"
#include "link/grid.h"

#include <ssk/core/units.h>
#include <ssk/phy/format_queries.h>
#include <ssk/phy/measure.h>
#include <ssk/phy/measure_packets.h>

#include <string.h>

/* Where a precision is out of reach, a row ends after this many. */
#define MAX_PACKETS 1000000000

static const cli_option measure_options[] = {
    {.name = "packets",
     .value = "N",
     .help = "For each row (default 100000); with --precision, the most (default 1e9)"},
    {.name = "precision",
     .value = "SHARE",
     .help = "Stop once the packet error rate's interval is within this share of it, such as 5%"},
    {.name = "sampling",
     .value = "NAME",
     .help =
         "plain, importance, or auto (default): by importance under --precision, for rare "
         "errors of an uncoded ssk, tosd, qam or alamouti link with least squares, in independent "
         "Rayleigh fading"},
    {.name = "sigmf",
     .value = "NAME",
     .help = "Save the first packet's received samples as NAME.sigmf-data and NAME.sigmf-meta"},
    {.name = "plot-rate",
     .value = "NAME",
     .help = "What --plot draws: ber (default), beside the analysis, or per (default with miesm)"},
    {0},
};

static ssk_motion motion_of(const link_row *row)
{
    return (ssk_motion){.continuous = row->doppler_hz >= 0,
                        .doppler =
                            row->doppler_hz > 0 ? row->doppler_hz / row->radio.symbol_rate_hz : 0};
}

static ssk_status check_row(const link_row *row, ssk_error *error)
{
    SSK_TRY(ssk_radio_check(&row->radio, error));
    if (motion_of(row).continuous) {
        SSK_TRY(ssk_fading_check_doppler(&row->fading, error));
        if (motion_of(row).doppler > SSK_MAX_DOPPLER) {
            return SSK_FAIL(error, SSK_INVALID, "--doppler must be at most %g of --symbol-rate",
                            SSK_MAX_DOPPLER);
        }
    }
    const ssk_link_config config = ssk_radio_link(&row->radio, &row->fading);
    ssk_link *link = NULL;
    SSK_TRY(ssk_link_create(&config, &link, error));
    const ssk_status status = ssk_link_prepare(link, &row->radio.format, row->bytes, error);
    ssk_link_destroy(link);
    return status;
}

typedef struct link_job {
    link_grid grid;
    ssk_measure_config config;
    size_t row;
    unsigned rate;  /* To plot. */
    bool shows_mse; /* On the terminal. The files always hold it. */
} link_job;

static bool report(void *context, double done)
{
    const link_job *job = context;
    return progress_update(((double)job->row + done) / (double)job->grid.count);
}

/* Options that can have no effect on some row, for want of an interferer that reaches it. */
static void note_idle_options(const invocation *call, const link_grid *grid)
{
    if (argument_text(call, "interference") && !argument_text(call, "sir")) {
        console_say("note: --interference has no effect without --sir");
    }
    for (const link_row *row = grid->rows; row < grid->rows + grid->count; row++) {
        if (row->interferer_offset == 0) {
            continue;
        }
        const size_t symbols = ssk_format_layout(&row->radio.format, row->bytes).symbols;
        if (fabs(row->interferer_offset) >= (double)symbols) {
            console_say(
                "note: at --interferer-offset %g the interferer misses a frame of %zu symbols",
                row->interferer_offset, symbols);
            return;
        }
    }
}

/* miesm tells only which coded packets are lost. */
static ssk_status choose_plotted_rate(const invocation *call, link_job *job, ssk_error *error)
{
    for (size_t i = 0; i < job->grid.count && job->rate == 0; i++) {
        const ssk_radio_config *radio = &job->grid.rows[i].radio;
        if (radio->fidelity != SSK_FIDELITY_MIESM || radio->format.code == SSK_CODE_NONE) {
            continue;
        }
        if (argument_text(call, "plot-rate")) {
            return SSK_FAIL(error, SSK_INVALID,
                            "--fidelity miesm gives no bit error rate; use --plot-rate per");
        }
        job->rate = 1;
    }
    return SSK_OK;
}

static const char *const rates[] = {"ber", "per", NULL};

/* Each has its option's name. */
/* clang-format off */
static const ssk_setting job_settings[] = {
    {.name = "seed", .type = SSK_SETTING_SEED, .offset = offsetof(link_job, config.seed)},
    SSK_TABLE_ROW(link_job, config.packets, "packets", NULL, NULL, RANGE(NONE, 1, 1e14))
    SSK_TABLE_ROW(link_job, config.precision, "precision", NULL, NULL, RANGE(SHARE, 1e-6, 0.99))
    SSK_TABLE_ROW(link_job, rate, "plot-rate", NULL, NULL, .choices = rates)
    SSK_TABLE_ROW(link_job, config.sampling, "sampling", NULL, NULL, .choices = ssk_sampling_names)
    {0},
};
/* clang-format on */

static ssk_status read_options(invocation *call, link_job *job, ssk_error *error)
{
    ssk_measure_config *config = &job->config;
    *config = ssk_measure_defaults();
    config->jobs = call->jobs;
    config->progress = (ssk_progress){report, job};
    config->packets = argument_text(call, "precision") ? MAX_PACKETS : config->packets;
    for (const ssk_setting *setting = job_settings; setting->name; setting++) {
        SSK_TRY(argument_read(call, setting, job, error));
    }
    job->shows_mse = argument_text(call, "estimator") || argument_text(call, "frequency-offset");
    SSK_TRY(grid_read(call, check_row, &job->grid, error));
    note_idle_options(call, &job->grid);
    if (argument_text(call, "sigmf") &&
        (job->grid.count > 1 || job->grid.rows->radio.fidelity != SSK_FIDELITY_WAVEFORM)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "--sigmf needs --fidelity waveform, and one value for every option");
    }
    return choose_plotted_rate(call, job, error);
}

static void select_row(link_job *job, size_t index)
{
    const link_row *row = &job->grid.rows[index];
    job->row = index;
    job->config.link = ssk_radio_link(&row->radio, &row->fading);
    job->config.format = row->radio.format;
    job->config.bytes = row->bytes;
    job->config.snr_db = grid_snr_db(&job->grid, row);
    job->config.motion = motion_of(row);
    job->config.has_interferer = row_has_interferer(row);
    job->config.sir_db = row->sir_db;
    job->config.interferer_offset = row->interferer_offset;
}

static ssk_status save_frame(link_job *job, const char *path, ssk_error *error)
{
    SSK_TRY(sigmf_check(path, error));
    select_row(job, 0);
    const ssk_signal interferer = ssk_measure_interferer(&job->config, 0);
    ssk_reception reception = ssk_measure_packet(&job->config, 0);
    reception.interferers = &interferer;
    reception.interferer_count = job->config.has_interferer ? 1 : 0;
    ssk_link *link = NULL;
    ssk_outcome outcome;
    SSK_TRY(ssk_link_create(&job->config.link, &link, error));
    ssk_status status = ssk_link_receive(link, &reception, &outcome, error);
    status = status == SSK_OK ? sigmf_write(path, ssk_link_samples(link), job->grid.rows,
                                            job->config.snr_db, error)
                              : status;
    ssk_link_destroy(link);
    return status;
}

static void warn_of_abep(const ssk_format *format)
{
    if (format->code == SSK_CODE_NONE) {
        console_say("warning: abep takes bit errors as independent, which overstates `per` in "
                    "block fading; block is exact");
    } else {
        console_say("warning: abep gives the decoder hard decisions with independent errors, and "
                    "so misses both the fades and the gain of soft values; block is exact");
    }
}

/* Once, for the row that it affects most. */
static void warn_of_unseen_doppler(const link_grid *grid)
{
    size_t worst_row = 0;
    double worst_db = 0;
    for (size_t i = 0; i < grid->count; i++) {
        const link_row *row = &grid->rows[i];
        double loss_db = 0;
        if (row->radio.fidelity == SSK_FIDELITY_ABEP &&
            ssk_doppler_matters(&row->radio.format, row->bytes,
                                ssk_db_to_lin(grid_snr_db(grid, row)), motion_of(row).doppler,
                                &loss_db) &&
            loss_db > worst_db) {
            worst_row = i;
            worst_db = loss_db;
        }
    }
    if (worst_db > 0) {
        console_say("warning: abep leaves --doppler out, but in row %zu the estimate ages within a "
                    "block by as much as %.1f dB of SNR; block follows the channel",
                    worst_row + 1, worst_db);
    }
}

static ssk_status measure_rows(link_job *job, ssk_table *rows, ssk_error *error)
{
    bool warned = false;
    for (size_t i = 0; i < job->grid.count; i++) {
        ssk_measurement result;
        select_row(job, i);
        SSK_TRY(ssk_measure(&job->config, &result, error));
        grid_describe(&job->grid, &job->grid.rows[i], rows);
        ssk_table_number(rows, "packets",
                         job->config.precision > 0 ? SSK_ROLE_RESULT : SSK_ROLE_KEY,
                         (double)result.packets);
        ssk_table_number(rows, "per", SSK_ROLE_RESULT, result.per.value);
        ssk_table_number(rows, "per_low", SSK_ROLE_RESULT, result.per.low);
        ssk_table_number(rows, "per_high", SSK_ROLE_RESULT, result.per.high);
        ssk_table_number(rows, "ber", SSK_ROLE_RESULT, result.ber.value);
        ssk_table_number(rows, "ber_low", SSK_ROLE_RESULT, result.ber.low);
        ssk_table_number(rows, "ber_high", SSK_ROLE_RESULT, result.ber.high);
        ssk_table_number(rows, "packet_errors", SSK_ROLE_DETAIL, (double)result.packet_errors);
        ssk_table_number(rows, "bit_errors", SSK_ROLE_DETAIL,
                         isnan(result.ber.value) ? NAN : (double)result.bit_errors);
        ssk_table_text(rows, "sampling",
                       job->config.precision > 0 ? SSK_ROLE_RESULT : SSK_ROLE_DETAIL,
                       ssk_sampling_names[result.sampling]);
        ssk_table_number(rows, "mse", job->shows_mse ? SSK_ROLE_RESULT : SSK_ROLE_DETAIL,
                         result.mse);
        ssk_table_number(rows, "mse_theory", job->shows_mse ? SSK_ROLE_RESULT : SSK_ROLE_DETAIL,
                         result.mse_theory);
        ssk_table_end_row(rows);
        if (!result.precise) {
            console_say("warning: row %zu did not reach the precision in %zu packets; its "
                        "intervals hold, and --packets allows more",
                        i + 1, (size_t)result.packets);
        }
        if (!warned && job->config.link.fidelity == SSK_FIDELITY_ABEP &&
            job->config.link.fading.model != SSK_FADING_NONE) {
            warn_of_abep(&job->config.format);
            warned = true;
        }
    }
    return SSK_OK;
}

static size_t count_values(const link_grid *grid, const char *option)
{
    for (size_t i = 0; i < grid->dimension_count; i++) {
        if (strcmp(grid->dimensions[i].name, option) == 0) {
            return grid->dimensions[i].values.count;
        }
    }
    return 0;
}

/* Against the SIR if that has more values than the level, which is the last dimension. */
static bool plots_against_sir(const link_grid *grid)
{
    return count_values(grid, "sir") > grid->dimensions[grid->dimension_count - 1].values.count;
}

/* The analysis knows no interferer and no decoder. */
static bool analysis_covers(const link_grid *grid)
{
    for (const link_row *row = grid->rows; row < grid->rows + grid->count; row++) {
        if (row_has_interferer(row) || row->radio.format.code != SSK_CODE_NONE) {
            return false;
        }
    }
    return true;
}

static ssk_status plot(const link_job *job, const ssk_table *rows, const char *path,
                       ssk_error *error)
{
    const bool against_sir = plots_against_sir(&job->grid);
    const char *x = against_sir ? "sir_db" : grid_x_column(&job->grid, rows);
    const chart_columns names[] = {{x, "ber", "ber_low", "ber_high", NULL},
                                   {x, "per", "per_low", "per_high", NULL}};
    line_chart chart = {.y_log = true};
    ssk_status status = chart_from_table(&chart, rows, names[job->rate], error);
    chart.y_label = job->rate ? "Packet error rate" : "Bit error rate";
    if (x) {
        chart.x_label =
            against_sir ? "Signal-to-interference ratio (dB)" : level_label(job->grid.level);
    }
    if (status == SSK_OK && x && !job->rate && analysis_covers(&job->grid)) {
        chart.y_label = "Bit error rate (markers: simulation, lines: analysis)";
        chart.joined = false;
        status = grid_add_curves(&job->grid, &chart, error);
    }
    status = status == SSK_OK ? gnuplot_draw(&chart, path, error) : status;
    chart_free(&chart);
    return status;
}

static ssk_status run(invocation *call, ssk_error *error)
{
    link_job job = {0};
    SSK_TRY(read_options(call, &job, error));
    for (size_t i = 0; i < job.grid.count; i++) {
        ssk_sampling sampling = SSK_SAMPLING_AUTO;
        select_row(&job, i);
        SSK_TRY(ssk_measure_check(&job.config, &sampling, error));
    }
    SSK_TRY(argument_text(call, "sigmf") ? save_frame(&job, argument_text(call, "sigmf"), error)
                                         : SSK_OK);
    warn_of_unseen_doppler(&job.grid);
    ssk_table rows = {0};
    progress_begin("link");
    ssk_status status = measure_rows(&job, &rows, error);
    progress_end();
    if (status == SSK_INTERRUPTED && rows.rows > 0) {
        table_write(&rows, call->format, stdout, NULL);
        ssk_error_set(error, status, "interrupted after %zu of %zu rows", rows.rows,
                      job.grid.count);
    }
    status = status == SSK_OK ? table_write(&rows, call->format, stdout, error) : status;
    if (status == SSK_OK && argument_text(call, "plot")) {
        status = plot(&job, &rows, argument_text(call, "plot"), error);
    }
    ssk_table_free(&rows);
    return status;
}

const cli_command link_command = {
    .name = "link",
    .summary = "Simulate a link's packet and bit error rates",
    .notes =
        "A LIST is values such as 1,3,perfect or a range such as 0..30by2, and each combination "
        "gives a row. "
        "All rows meet the same channels. The intervals are 95 %, hold with no errors, and "
        "allow for errors bunching within a packet. With a code, the errors are those that the "
        "decoder leaves; miesm gives no `ber`.",
    .examples =
        "ssksim link --nt 4 --nr 2 --pilots 1,3 --snr 10..25by5 --plot link.svg\n"
        "ssksim link --scheme tosd --fidelity block,waveform --snr 10 --precision 10%\n"
        "ssksim link --code conv,ldpc --code-rate 1/2,3/4 --snr 10 --packets 5000\n"
        "ssksim link --snr 30 --sir 5..20by5 --interference exact,gaussian --plot sir.svg\n",
    .options = {link_options, matrix_file_options, packet_options, measure_options, level_options,
                plot_options, simulation_options, format_options},
    .run = run,
};
