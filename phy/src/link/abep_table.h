/* The ABEP at any noise level, interpolated between values that are computed when first needed.
 * They lie 0.5 dB apart, in the data's noise and in how far the pilots' noise differs from it. */
#ifndef SSK_ABEP_TABLE_H
#define SSK_ABEP_TABLE_H

#include <ssk/core/map.h>
#include <ssk/phy/analysis.h>

typedef struct ssk_abep_table {
    ssk_analysis *analysis;
    double pilot_energy; /* Of all pilots of one antenna, or 0 for perfect knowledge. */
    ssk_map logarithms;
    double last[3]; /* The last question, and its answer. */
} ssk_abep_table;

ssk_status ssk_abep_table_init(ssk_abep_table *table, const ssk_format *format, size_t nr,
                               const ssk_fading *fading, ssk_error *error);
void ssk_abep_table_free(ssk_abep_table *table);

ssk_status ssk_abep_table_read(ssk_abep_table *table, double data_noise, double pilot_noise,
                               double *abep, ssk_error *error);

#endif
