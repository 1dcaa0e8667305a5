/* Fading that the caller describes by its moment generating function. */
#include "channel/fading_law.h"
#include "channel/matrices.h"

static ssk_status prepare(ssk_fading_law *law, ssk_error *error)
{
    if (!law->fading.mgf.log_moment) {
        return SSK_FAIL(error, SSK_INVALID, "the fading mgf needs a log_moment function");
    }
    law->pairs = law->fading.mgf.pairs_alike ? SSK_PAIRS_ALIKE : SSK_PAIRS_DISTINCT;
    return SSK_OK;
}

static double complex log_moment(ssk_fading_mgf *mgf, const double complex *at)
{
    const ssk_mgf *custom = &mgf->law->fading.mgf;
    const ssk_mgf_query query = {.moment = mgf->moment,
                                 .nr = mgf->law->nr,
                                 .q = mgf->q,
                                 .t = mgf->t,
                                 .a = ssk_to_public(at[0]),
                                 .b = ssk_to_public(at[1])};
    return ssk_from_public(custom->log_moment(custom->context, &query));
}

const ssk_fading_family ssk_fading_family_custom = {.prepare = prepare, .log_moment = log_moment};
