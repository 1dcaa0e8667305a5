/* Fading that the caller describes by its moment generating function. */
#include "fading/channel.h"
#include "fading/matrices.h"

static ssk_status prepare(ssk_channel *channel, ssk_error *error)
{
    if (!channel->fading.mgf.log_moment) {
        return SSK_FAIL(error, SSK_INVALID, "the fading mgf needs a log_moment function");
    }
    channel->pairs = channel->fading.mgf.pairs_alike ? SSK_PAIRS_ALIKE : SSK_PAIRS_DISTINCT;
    return SSK_OK;
}

static double complex log_moment(ssk_law *law, const double complex *at)
{
    const ssk_mgf *mgf = &law->channel->fading.mgf;
    const ssk_mgf_query query = {law->moment, law->channel->nr,     law->q,
                                 law->t,      ssk_to_public(at[0]), ssk_to_public(at[1])};
    return ssk_from_public(mgf->log_moment(mgf->context, &query));
}

const ssk_family ssk_family_custom = {.prepare = prepare, .log_moment = log_moment};
