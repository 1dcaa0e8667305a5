/* The analysis at any two levels of noise and estimation error, for the abep fidelity. */
#ifndef SSK_ABEP_SUM_H
#define SSK_ABEP_SUM_H

#include "mapper/error_event.h"

#include <ssk/phy/analysis.h>

/* As ssk_analysis_create_for_link, but it also serves SSK_ANGLES_GEOMETRY. The line of sight must
 * then be pointed, by the sines of its two angles. */
ssk_status ssk_analysis_create_pointable(const ssk_format *format, const ssk_link_config *link,
                                         ssk_analysis **analysis, ssk_error *error);
void ssk_analysis_point(ssk_analysis *analysis, double departure_sin, double arrival_sin);

/* The logarithm of the ABEP or of its union bound, not capped at 1/2. */
ssk_status ssk_analysis_log_sum(ssk_analysis *analysis, ssk_variances variances, double *log_sum,
                                ssk_error *error);

#endif
