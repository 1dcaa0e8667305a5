/* The rows of a link command: every combination of its options' lists. */
#ifndef APP_GRID_H
#define APP_GRID_H

#include "output/gnuplot.h"
#include "output/table_writer.h"

#include <ssk/models/radio.h>
#include <ssk/phy/analysis.h>

#include <math.h>

#define MAX_DIMENSIONS 96

typedef struct link_row {
    ssk_fading fading;
    ssk_radio_config radio;
    size_t bytes;
    double doppler_hz;
    double sir_db; /* Infinite without an interferer. */
    double interferer_offset;
    double target;
    double level_db;
} link_row;

static inline bool row_has_interferer(const link_row *row)
{
    return isfinite(row->sir_db);
}

/* Fails where the row has no analysis. */
static inline ssk_status row_analysis_create(const link_row *row, ssk_analysis **analysis,
                                             ssk_error *error)
{
    const ssk_link_config link = ssk_radio_link(&row->radio, &row->fading);
    return ssk_analysis_create_for_link(&row->radio.format, &link, analysis, error);
}

typedef struct grid_dimension {
    const char *name;
    const ssk_setting *section;
    const ssk_setting *setting;
    value_list values;
    bool given;
    bool used;
} grid_dimension;

typedef struct link_grid {
    grid_dimension dimensions[MAX_DIMENSIONS];
    size_t dimension_count;
    bool has_level;
    ssk_level level;
    link_row *rows;
    size_t count;
} link_grid;

/* The options that all link commands share, and those of a simulated packet. */
extern cli_option link_options[];
extern const cli_option matrix_file_options[];
extern cli_option packet_options[];

/* The three options that state a level; and the settings of a row's level and target. */
extern const cli_option level_options[];
extern const ssk_setting level_settings[];

bool dimension_is_level(const grid_dimension *dimension);
/* Whether the row's other settings leave this one any effect. */
bool dimension_applies(const grid_dimension *dimension, const link_row *row);

/* The rows live in the call's arena. `check` refuses a row that the command cannot serve. */
ssk_status grid_read(invocation *call, ssk_status (*check)(const link_row *row, ssk_error *error),
                     link_grid *grid, ssk_error *error);

/* Starts a table's row with the parameters. */
void grid_describe(const link_grid *grid, const link_row *row, ssk_table *rows);

double grid_snr_db(const link_grid *grid, const link_row *row);
void grid_add_levels(const link_grid *grid, const link_row *row, double snr_db,
                     ssk_column_role role, ssk_table *rows);

/* The column of the level, if that varies and so makes the x axis; or NULL. */
const char *grid_x_column(const link_grid *grid, const ssk_table *rows);
const char *level_label(ssk_level level);

/* Gives each series of a chart along the level its analytic curve, where there is one. */
ssk_status grid_add_curves(const link_grid *grid, line_chart *chart, ssk_error *error);

/* Before the work: refuses a recording that cannot be written, or would replace the user's. */
ssk_status sigmf_check(const char *path, ssk_error *error);
ssk_status sigmf_write(const char *path, ssk_samples samples, const link_row *row, double snr_db,
                       ssk_error *error);

#endif
