/* The command pulses. */
#include "cli/console.h"
#include "output/gnuplot.h"
#include "output/table_writer.h"

#include <ssk/core/units.h>
#include <ssk/phy/pulse.h>

#define SPECTRUM_POINTS 1201
#define LOWEST_DB (-120)

static const cli_option options[] = {
    {.name = "pulse", .value = "LIST", .section = ssk_radio_settings},
    {.name = "nt",
     .value = "LIST",
     .help = "Pulses in the set (default 4 for hermite, and else 1)"},
    {.name = "duration", .value = "LIST", .help = "Of a pulse (default 1ms)"},
    {.name = "power",
     .value = "LIST",
     .help = "Percentages of the power to hold (default 99,99.995,99.9999,99.99999)"},
    {.name = "density",
     .value = "LIST",
     .help = "Depths below the density's peak, in dB (default 30,50,60,70,100)"},
    {0},
};

enum {
    FAMILY,
    COUNT,
    DURATION,
    POWER,
    DENSITY,
    LISTS
};

typedef struct pulses_job {
    value_list lists[LISTS];
    ssk_table rows;
    ssk_table spectra;
    bool plotted;
} pulses_job;

typedef struct pulse_set {
    ssk_pulse family;
    size_t count;
    double duration_s;
} pulse_set;

static const ssk_setting settings[LISTS] = {
    {.type = SSK_SETTING_CHOICE, .choices = ssk_pulse_names, .fallback = "prolate"},
    {.type = SSK_SETTING_COUNT,
     .least = 1,
     .most = SSK_MAX_NT,
     .fallback = "auto",
     .words = {{"auto", 0}}},
    {.unit = SSK_UNIT_SECOND, .least = 1e-12, .most = 1e6, .fallback = "1ms"},
    {.least = 1, .most = 99.9999999, .fallback = "99,99.995,99.9999,99.99999"},
    {.unit = SSK_UNIT_DB, .least = 1, .most = 160, .fallback = "30,50,60,70,100"},
};

static ssk_status read_lists(invocation *call, pulses_job *job, ssk_error *error)
{
    for (size_t i = 0; i < LISTS; i++) {
        const char *text = argument_text(call, options[i].name);
        SSK_TRY(list_parse(call, options[i].name, &settings[i], text ? text : settings[i].fallback,
                           &job->lists[i], error));
    }
    job->plotted = argument_text(call, "plot") != NULL;
    return job->plotted ? gnuplot_check(argument_text(call, "plot"), NULL, error) : SSK_OK;
}

static void value_at(const pulses_job *job, size_t list, size_t index, void *value)
{
    ssk_setting_parse(&settings[list], job->lists[list].texts[index % job->lists[list].count],
                      value, NULL);
}

static pulse_set set_at(const pulses_job *job, size_t index)
{
    pulse_set set;
    value_at(job, DURATION, index, &set.duration_s);
    value_at(job, COUNT, index / job->lists[DURATION].count, &set.count);
    value_at(job, FAMILY, index / job->lists[DURATION].count / job->lists[COUNT].count,
             &set.family);
    if (set.count == 0) {
        set.count = set.family == SSK_PULSE_HERMITE ? 4 : 1;
    }
    return set;
}

static void describe(ssk_table *rows, const pulse_set *set, size_t index)
{
    ssk_table_text(rows, "pulse", SSK_ROLE_KEY, ssk_pulse_names[set->family]);
    ssk_table_number(rows, "nt", SSK_ROLE_KEY, (double)set->count);
    ssk_table_number(rows, "duration_s", SSK_ROLE_KEY, set->duration_s);
    ssk_table_number(rows, "index", SSK_ROLE_KEY, (double)index + 1);
}

static void measure(pulses_job *job, const pulse_set *set, ssk_pulses *pulses, size_t index)
{
    for (size_t list = POWER; list <= DENSITY; list++) {
        for (size_t i = 0; i < job->lists[list].count; i++) {
            double level = 0;
            value_at(job, list, i, &level);
            const double width = list == POWER
                                     ? ssk_pulses_power_bandwidth(pulses, index, level / 100)
                                     : ssk_pulses_density_bandwidth(pulses, index, level);
            describe(&job->rows, set, index);
            ssk_table_text(&job->rows, "criterion", SSK_ROLE_KEY,
                           list == POWER ? "power_percent" : "density_db");
            ssk_table_number(&job->rows, "level", SSK_ROLE_KEY, level);
            ssk_table_number(&job->rows, "bandwidth_hz", SSK_ROLE_RESULT, width / set->duration_s);
            ssk_table_end_row(&job->rows);
        }
    }
    for (size_t i = 0; job->plotted && index < MAX_SERIES && i < SPECTRUM_POINTS; i++) {
        const double frequency = fmax(15, (double)set->count) * (double)i / (SPECTRUM_POINTS - 1);
        describe(&job->spectra, set, index);
        ssk_table_number(&job->spectra, "frequency", SSK_ROLE_KEY, frequency / set->duration_s);
        ssk_table_number(
            &job->spectra, "density", SSK_ROLE_RESULT,
            fmax(LOWEST_DB, ssk_lin_to_db(ssk_pulses_density(pulses, index, frequency))));
        ssk_table_end_row(&job->spectra);
    }
}

static ssk_status measure_sets(pulses_job *job, ssk_error *error)
{
    const size_t count =
        job->lists[FAMILY].count * job->lists[COUNT].count * job->lists[DURATION].count;
    if (count > 10000) {
        return SSK_FAIL(error, SSK_INVALID, "the lists make more than 10000 sets of pulses");
    }
    for (size_t i = 0; i < count; i++) {
        SSK_TRY(ssk_pulses_check(set_at(job, i).family, set_at(job, i).count, error));
    }
    for (size_t i = 0; i < count && !console_interrupted(); i++) {
        const pulse_set set = set_at(job, i);
        ssk_pulses *pulses = NULL;
        SSK_TRY(ssk_pulses_create(set.family, set.count, &pulses, error));
        for (size_t k = 0;
             k < set.count &&
             progress_update(((double)i + (double)k / (double)set.count) / (double)count);
             k++) {
            measure(job, &set, pulses, k);
        }
        ssk_pulses_destroy(pulses);
    }
    return console_check_interrupt(error);
}

static ssk_status plot(const pulses_job *job, const char *path, ssk_error *error)
{
    line_chart chart = {0};
    ssk_status status = chart_from_table(&chart, &job->spectra,
                                         (chart_columns){.x = "frequency", .y = "density"}, error);
    chart.markers = false;
    chart.x_label = "Frequency (Hz)";
    chart.y_label = "Energy density, times the symbol rate (dB)";
    status = status == SSK_OK ? gnuplot_draw(&chart, path, error) : status;
    chart_free(&chart);
    return status;
}

static ssk_status run(invocation *call, ssk_error *error)
{
    pulses_job job = {0};
    SSK_TRY(read_lists(call, &job, error));
    progress_begin("pulses");
    ssk_status status = measure_sets(&job, error);
    progress_end();
    status = status == SSK_OK ? table_write(&job.rows, call->format, stdout, error) : status;
    status =
        status == SSK_OK && job.plotted ? plot(&job, argument_text(call, "plot"), error) : status;
    ssk_table_free(&job.rows);
    ssk_table_free(&job.spectra);
    return status;
}

const cli_command pulses_command = {
    .name = "pulses",
    .summary = "Compute the bandwidths of a set of pulses",
    .notes = "The bandwidths are one-sided. One holds a percentage of the pulse's power; beyond "
             "the other, its density stays "
             "so far below its peak. --plot draws the spectra.",
    .examples = "ssksim pulses --pulse rectangular,half-sine,raised-cosine\n"
                "ssksim pulses --pulse prolate --nt 4 --duration 1us --plot spectra.svg\n",
    .options = {options, plot_options, format_options},
    .run = run,
};
