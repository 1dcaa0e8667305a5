/* The analysis at any two levels of noise and estimation error, for the abep fidelity. */
#ifndef SSK_ABEP_SUM_H
#define SSK_ABEP_SUM_H

#include "mapper/error_event.h"

#include <ssk/phy/analysis.h>

/* The logarithm of the ABEP or of its union bound, not capped at 1/2. */
ssk_status ssk_analysis_log_sum(ssk_analysis *analysis, ssk_variances variances, double *log_sum,
                                ssk_error *error);

#endif
