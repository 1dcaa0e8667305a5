#include "link/abep_table.h"

#include "analysis/event.h"

#include <ssk/core/units.h>

#include <string.h>

#define STEP_DB 0.5
#define REACH_DB 150

ssk_status ssk_abep_table_init(ssk_abep_table *table, const ssk_format *format, size_t nr,
                               const ssk_fading *fading, ssk_error *error)
{
    table->pilot_energy = ssk_format_pilot_energy(format);
    return ssk_analysis_create(format, nr, fading, &table->analysis, error);
}

void ssk_abep_table_free(ssk_abep_table *table)
{
    ssk_analysis_destroy(table->analysis);
    ssk_map_free(&table->logarithms);
}

static ssk_status knot_value(ssk_abep_table *table, int level, int offset, double *value,
                             ssk_error *error)
{
    const uint64_t key = (uint64_t)(uint32_t)level << 32 | (uint32_t)offset;
    /* Stored inverted, since the map has no room for zeros. */
    uint64_t bits = ~ssk_map_get(&table->logarithms, key);
    if (bits != UINT64_MAX) {
        memcpy(value, &bits, sizeof bits);
        return SSK_OK;
    }
    const double mismatch = table->pilot_energy > 0
                                ? ssk_db_to_lin((level + offset) * STEP_DB) / table->pilot_energy
                                : 0;
    SSK_TRY(ssk_analysis_log_sum(table->analysis, ssk_db_to_lin(level * STEP_DB), mismatch, value,
                                 error));
    memcpy(&bits, value, sizeof bits);
    return ssk_map_set(&table->logarithms, key, ~bits, error);
}

/* Lagrange's weights for the four knots around a level. Returns the first knot. */
static int cubic_weights(double db, double *weights)
{
    const double knot = floor(db / STEP_DB);
    const double x = db / STEP_DB - knot;
    weights[0] = -x * (x - 1) * (x - 2) / 6;
    weights[1] = (x + 1) * (x - 1) * (x - 2) / 2;
    weights[2] = -(x + 1) * x * (x - 2) / 2;
    weights[3] = (x + 1) * x * (x - 1) / 6;
    return (int)knot - 1;
}

static double within_reach_db(double noise)
{
    return fmax(-REACH_DB, fmin(ssk_lin_to_db(noise), REACH_DB));
}

ssk_status ssk_abep_table_read(ssk_abep_table *table, double data_noise, double pilot_noise,
                               double *abep, ssk_error *error)
{
    if (data_noise != table->last[0] || pilot_noise != table->last[1]) {
        double along[4];
        double across[4];
        const double data_db = within_reach_db(data_noise);
        const int level = cubic_weights(data_db, along);
        const int offset = cubic_weights(
            table->pilot_energy > 0 ? within_reach_db(pilot_noise) - data_db : 0, across);
        double sum = 0;
        for (int i = 0; i < 16; i++) {
            const double weight = along[i / 4] * across[i % 4];
            double value = 0;
            if (weight != 0) {
                SSK_TRY(knot_value(table, level + i / 4, offset + i % 4, &value, error));
            }
            sum += weight * value;
        }
        table->last[0] = data_noise;
        table->last[1] = pilot_noise;
        table->last[2] = fmin(exp(sum), 0.5);
    }
    *abep = table->last[2];
    return SSK_OK;
}
