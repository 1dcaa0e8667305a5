/* The ABEP at any noise level, interpolated between values that are computed when first needed.
 * They lie 0.5 dB apart, in the data's noise and in how far the pilots' noise differs from it.
 * Where each signal has angles of its own, those are rounded to 1/4096 of a cycle between
 * neighbouring antennas. */
#ifndef SSK_ABEP_TABLE_H
#define SSK_ABEP_TABLE_H

#include <ssk/core/map.h>
#include <ssk/phy/analysis.h>
#include <ssk/phy/link.h>

typedef struct ssk_abep_table {
    ssk_analysis *analysis;
    double pilot_energy; /* Of all pilots of one antenna, or 0 for perfect knowledge. */
    uint32_t angles;     /* The two rounded angles, as part of a key. */
    ssk_map logarithms;
    /* The last question, and its answer. */
    double data_noise;
    double pilot_noise;
    double abep;
} ssk_abep_table;

/* A table for each format of a link, by the format's number. Zeroed, there are none. */
typedef struct ssk_abep_tables {
    ssk_abep_table *items;
    size_t capacity;
    ssk_abep_table *selected;
} ssk_abep_tables;

/* Fails if the format has no analysis in the link's fading. */
ssk_status ssk_abep_tables_select(ssk_abep_tables *tables, size_t number, const ssk_format *format,
                                  const ssk_link_config *config, ssk_error *error);
void ssk_abep_tables_free(ssk_abep_tables *tables);

/* For SSK_ANGLES_GEOMETRY: turns to the line of sight of a signal. */
void ssk_abep_table_point(ssk_abep_table *table, const ssk_fading *fading,
                          const ssk_line_of_sight *sight);

ssk_status ssk_abep_table_read(ssk_abep_table *table, double data_noise, double pilot_noise,
                               double *abep, ssk_error *error);

#endif
