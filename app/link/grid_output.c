/* How the rows of a link command show in its tables and plots. */
#include "link/grid.h"

#include "cli/console.h"

#include <math.h>
#include <string.h>

#define CURVE_POINTS 81

static const char *const level_columns[] = {"snr_db", "em_n0_db", "eb_n0_db"};

const char *level_label(ssk_level level)
{
    static const char *const labels[] = {"SNR, Es/N0 (dB)", "Em/N0 (dB)", "Eb/N0 (dB)"};
    return labels[level];
}

void grid_describe(const link_grid *grid, const link_row *row, ssk_table *rows)
{
    for (const grid_dimension *dimension = grid->dimensions;
         dimension < grid->dimensions + grid->dimension_count; dimension++) {
        const char *name = dimension->setting->name;
        char buffer[SSK_NUMBER_SIZE];
        /* Options that were left alone stay in the files, but off the terminal. */
        const bool plain = dimension->given ||
                           strstr("scheme nt nr order pilots fading fidelity bytes target", name) ||
                           strcmp(name, "code_rate") == 0 || strcmp(name, "active") == 0;
        const char *text = dimension_applies(dimension, row)
                               ? ssk_setting_text(dimension->setting, row, buffer)
                               : NULL;
        if (dimension_is_level(dimension)) {
            grid_add_levels(grid, row, grid_snr_db(grid, row), SSK_ROLE_KEY, rows);
        } else if (strcmp(name, "nt") == 0) {
            ssk_table_number(rows, name, SSK_ROLE_KEY,
                             (double)ssk_format_layout(&row->radio.format, 1).antennas);
        } else {
            ssk_table_value(rows, name, plain ? SSK_ROLE_KEY : SSK_ROLE_DETAIL, text);
        }
    }
}

double grid_snr_db(const link_grid *grid, const link_row *row)
{
    return row->level_db - ssk_level_offset_db(&row->radio.format, grid->level);
}

void grid_add_levels(const link_grid *grid, const link_row *row, double snr_db,
                     ssk_column_role role, ssk_table *rows)
{
    for (ssk_level level = SSK_LEVEL_SNR; level <= SSK_LEVEL_EB_N0; level++) {
        const bool given = grid->has_level && level == grid->level;
        ssk_table_number(
            rows, level_columns[level], role == SSK_ROLE_KEY && !given ? SSK_ROLE_DETAIL : role,
            given ? row->level_db : snr_db + ssk_level_offset_db(&row->radio.format, level));
    }
}

const char *grid_x_column(const link_grid *grid, const ssk_table *rows)
{
    const size_t column = ssk_table_find(rows, level_columns[grid->level]);
    return grid->has_level && column != SIZE_MAX && table_varies(rows, column)
               ? level_columns[grid->level]
               : NULL;
}

ssk_status grid_add_curves(const link_grid *grid, line_chart *chart, ssk_error *error)
{
    const chart_range range = chart_extent(chart, false);
    for (chart_series *line = chart->series; line < chart->series + chart->count; line++) {
        link_row row = grid->rows[line->first_row];
        ssk_analysis *analysis = NULL;
        if (row.doppler_hz > 0 || row_analysis_create(&row, &analysis, NULL) != SSK_OK) {
            continue;
        }
        line->curve = ssk_arena_take(&chart->arena, CURVE_POINTS, sizeof *line->curve);
        for (size_t i = 0; line->curve && i < CURVE_POINTS && !console_interrupted(); i++) {
            ssk_abep abep;
            row.level_db = range.low + (range.high - range.low) * (double)i / (CURVE_POINTS - 1);
            if (ssk_analysis_abep(analysis, grid_snr_db(grid, &row), &abep, NULL) == SSK_OK) {
                line->curve[line->curve_count++] =
                    (chart_point){row.level_db, abep.value, NAN, NAN, false};
            }
        }
        ssk_analysis_destroy(analysis);
    }
    return chart->arena.failed ? SSK_FAIL_MEMORY(error) : SSK_OK;
}
