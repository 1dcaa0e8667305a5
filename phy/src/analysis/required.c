/* The inverse of the ABEP: the SNR that a target needs. */
#include <ssk/phy/analysis.h>

#include <math.h>

typedef struct point {
    double snr_db;
    double excess; /* log10 of the ABEP over the target. */
} point;

static ssk_status evaluate(ssk_analysis *analysis, double target, double snr_db, point *at,
                           ssk_error *error)
{
    ssk_abep abep;
    SSK_TRY(ssk_analysis_abep(analysis, snr_db, &abep, error));
    *at = (point){snr_db, abep.log10_value - log10(target)};
    return SSK_OK;
}

/* False position, with the Illinois rule against an end that never moves. */
static ssk_status refine(ssk_analysis *analysis, double target, point far, point near,
                         double *snr_db, ssk_error *error)
{
    for (int step = 0; step < 200 && fabs(near.snr_db - far.snr_db) > 1e-9 && near.excess != 0;
         step++) {
        const double share = near.excess / (near.excess - far.excess);
        point next;
        SSK_TRY(evaluate(analysis, target, near.snr_db + share * (far.snr_db - near.snr_db), &next,
                         error));
        if ((next.excess > 0) == (near.excess > 0)) {
            far.excess /= 2;
        } else {
            far = near;
        }
        near = next;
    }
    *snr_db = near.snr_db;
    return SSK_OK;
}

ssk_status ssk_analysis_required(ssk_analysis *analysis, double target, double *snr_db,
                                 ssk_error *error)
{
    if (!(target > 0 && target < 0.5)) {
        return SSK_FAIL(error, SSK_INVALID, "the target must lie between 0 and 0.5, not %g",
                        target);
    }
    point near;
    SSK_TRY(evaluate(analysis, target, 20, &near, error));
    const double step = near.excess > 0 ? 20 : -20;
    while (fabs(near.snr_db + step) <= SSK_MAX_SNR_DB) {
        const point far = near;
        SSK_TRY(evaluate(analysis, target, far.snr_db + step, &near, error));
        if ((near.excess > 0) != (far.excess > 0)) {
            return refine(analysis, target, far, near, snr_db, error);
        }
    }
    *snr_db = NAN;
    return SSK_OK;
}
