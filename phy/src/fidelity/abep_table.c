#include "fidelity/abep_table.h"

#include "analysis/abep_sum.h"
#include "interpolation.h"

#include <ssk/core/units.h>
#include <ssk/phy/format_queries.h>

#include <stdlib.h>
#include <string.h>

#define STEP_DB 0.5
#define REACH_DB 150
#define PHASE_STEPS 4096

ssk_status ssk_abep_tables_select(ssk_abep_tables *tables, size_t number, const ssk_format *format,
                                  const ssk_link_config *config, ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(tables->items, tables->capacity, number + 1, error));
    ssk_abep_table *table = tables->selected = &tables->items[number];
    if (table->analysis) {
        return SSK_OK;
    }
    table->pilot_energy = ssk_format_pilot_energy(format);
    return ssk_analysis_create_pointable(format, config, &table->analysis, error);
}

void ssk_abep_tables_free(ssk_abep_tables *tables)
{
    for (size_t i = 0; i < tables->capacity; i++) {
        ssk_analysis_destroy(tables->items[i].analysis);
        ssk_map_free(&tables->items[i].logarithms);
    }
    free(tables->items);
}

/* The phase between neighbouring antennas, in steps from 0 to PHASE_STEPS. */
static uint32_t phase_step(const ssk_fading *fading, double sine)
{
    return (uint32_t)llround(fmod(fading->spacing * sine, 1) * PHASE_STEPS) % PHASE_STEPS;
}

void ssk_abep_table_point(ssk_abep_table *table, const ssk_fading *fading,
                          const ssk_line_of_sight *sight)
{
    /* Without correlation at the receiver, no error depends on the angle of arrival. */
    const bool correlated = fading->rho_rx != 0 || fading->rx_correlation.values;
    const uint32_t departure = phase_step(fading, sight->departure_sin);
    const uint32_t arrival = correlated ? phase_step(fading, sight->arrival_sin) : 0;
    if (table->angles != departure * PHASE_STEPS + arrival) {
        table->angles = departure * PHASE_STEPS + arrival;
        table->data_noise = 0;
        const double sine_step = 1 / (PHASE_STEPS * fading->spacing);
        ssk_analysis_point(table->analysis, departure * sine_step, arrival * sine_step);
    }
}

/* The logarithm of the ABEP with the data's noise at step `level`, and the pilots' `offset` steps
 * above that. */
static ssk_status knot_value(ssk_abep_table *table, int level, int offset, double *value,
                             ssk_error *error)
{
    const uint64_t key =
        (uint64_t)table->angles << 32 | (uint64_t)(uint16_t)level << 16 | (uint16_t)offset;
    /* Stored inverted, since the map has no room for zeros. */
    uint64_t bits = ~ssk_map_get(&table->logarithms, key);
    if (bits != UINT64_MAX) {
        memcpy(value, &bits, sizeof bits);
        return SSK_OK;
    }
    ssk_variances variances = {.noise = ssk_db_to_lin(level * STEP_DB)};
    if (table->pilot_energy > 0) {
        variances.mismatch = ssk_db_to_lin((level + offset) * STEP_DB) / table->pilot_energy;
    }
    SSK_TRY(ssk_analysis_log_sum(table->analysis, variances, value, error));
    memcpy(&bits, value, sizeof bits);
    return ssk_map_set(&table->logarithms, key, ~bits, error);
}

/* The weights of the four knots around a level. Returns the first knot. */
static int cubic_weights(double db, double *weights)
{
    const double knot = floor(db / STEP_DB);
    ssk_cubic_weights(db / STEP_DB - knot, weights);
    return (int)knot - 1;
}

static double within_reach_db(double noise)
{
    return fmax(-REACH_DB, fmin(ssk_lin_to_db(noise), REACH_DB));
}

ssk_status ssk_abep_table_read(ssk_abep_table *table, double data_noise, double pilot_noise,
                               double *abep, ssk_error *error)
{
    if (data_noise != table->data_noise || pilot_noise != table->pilot_noise) {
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
        table->data_noise = data_noise;
        table->pilot_noise = pilot_noise;
        table->abep = fmin(exp(sum), 0.5);
    }
    *abep = table->abep;
    return SSK_OK;
}
