#include "analysis/closed_form.h"

#include "analysis/pep_rayleigh.h"
#include "complex_math.h"

#include <stdlib.h>

ssk_status ssk_closed_form_init(ssk_closed_form *form, const ssk_scheme_params *scheme,
                                ssk_fading_law *law, ssk_error *error)
{
    SSK_TRY(ssk_correlation_decompose(&law->rx, error));
    form->scheme = scheme;
    form->fading.law = law;
    /* Some fading has no MGF for a difference, and should say so now. */
    if (scheme->moment == SSK_MOMENT_DIFFERENCE && !ssk_fading_is_iid_rayleigh(&law->fading)) {
        return ssk_fading_mgf_select(&form->fading, SSK_MOMENT_DIFFERENCE, 0, 1, error);
    }
    return SSK_OK;
}

void ssk_closed_form_free(ssk_closed_form *form)
{
    free(form->fading.values);
    free(form->events.items);
}

/* log E exp(-s D). Given its channel g, a branch of the event has, with z = sign s,
 *
 *     E exp(-s D) = pole^-Nr exp(delta |g|^2),
 *     pole  = 1 - mismatch z (z noise / 4 + threshold),
 *     delta = z (z (noise + mismatch energy) / 4 + threshold - level) / pole.
 *
 * That is the paper's (15) and (16). The fading's MGF at delta then averages over g, as in (18). */
static double complex log_mgf(void *context, double complex s)
{
    ssk_closed_form *form = context;
    const ssk_fading_law *law = form->fading.law;
    double complex delta[2] = {0, 0};
    double complex poles = 1;
    for (size_t i = 0; i < ssk_branch_count(form->scheme->moment); i++) {
        const ssk_branch *branch = &form->event->branches[i];
        const double complex z = branch->sign * s;
        const double complex pole =
            1 - branch->mismatch * z * (z * (branch->noise / 4) + branch->threshold);
        const double spread = (branch->noise + branch->mismatch * branch->energy) / 4;
        delta[i] = z * (z * spread + (branch->threshold - branch->level)) * ssk_reciprocal(pole);
        poles *= pole;
    }
    const double complex faded = law->family->log_moment(&form->fading, delta);
    return poles == 1 ? faded : faded - (double)law->nr * ssk_log(poles);
}

/* Up to this s no pole is reached and no delta is positive, so every fading law has a moment. */
static double convergence_limit(const ssk_error_event *event, size_t branches)
{
    double limit = INFINITY;
    for (size_t i = 0; i < branches; i++) {
        const ssk_branch *branch = &event->branches[i];
        limit = fmin(limit, 4 * branch->sign * (branch->level - branch->threshold) /
                                (branch->noise + branch->mismatch * branch->energy));
        if (branch->mismatch > 0) {
            /* The pole's positive root, in the form in which nothing cancels. */
            const double linear = branch->sign * branch->threshold;
            const double root = sqrt(linear * linear + branch->noise / branch->mismatch);
            limit = fmin(limit, linear > 0 ? 2 / (branch->mismatch * (root + linear))
                                           : 2 * (root - linear) / branch->noise);
        }
    }
    return limit;
}

/* A branch at one receive antenna, for a channel of this variance. */
static ssk_exponential_pair pair_of_branch(const ssk_branch *branch, double variance)
{
    const double square = (branch->mismatch * branch->noise +
                           variance * (branch->noise + branch->mismatch * branch->energy)) /
                          4;
    const double linear = branch->sign * (variance * (branch->level - branch->threshold) -
                                          branch->mismatch * branch->threshold);
    return ssk_exponential_pair_of(linear, square);
}

static double pep_in_rayleigh(const ssk_error_event *event, ssk_moment moment, size_t nr)
{
    const size_t branches = ssk_branch_count(moment);
    ssk_exponential_pair pairs[2];
    for (size_t i = 0; i < branches; i++) {
        pairs[i] = pair_of_branch(&event->branches[i], moment == SSK_MOMENT_DIFFERENCE ? 2 : 1);
    }
    return ssk_exponential_pairs_below_zero(pairs, branches, nr);
}

/* Adds the present event's average probability on antennas q and t: the paper's (17). */
static ssk_status add_event(ssk_closed_form *form, size_t q, size_t t, double weight,
                            ssk_probability *sum, ssk_error *error)
{
    if (weight == 0) {
        return SSK_OK;
    }
    const ssk_fading_law *law = form->fading.law;
    const ssk_moment moment = form->scheme->moment;
    ssk_probability pep = {0};
    if (law->nr <= SSK_PEP_RAYLEIGH_MAX_NR && ssk_fading_is_iid_rayleigh(&law->fading)) {
        pep.value = pep_in_rayleigh(form->event, moment, law->nr);
        pep.error = 1e-13 * pep.value;
    }
    if (!(pep.value > SSK_PEP_RAYLEIGH_LEAST)) {
        SSK_TRY(ssk_fading_mgf_select(&form->fading, moment, q, t, error));
        const double limit = convergence_limit(form->event, ssk_branch_count(moment));
        pep = ssk_invert(&(ssk_transform){log_mgf, form, limit});
    }
    ssk_probability_add(sum, weight, pep);
    return SSK_OK;
}

/* The union bound of the paper's (7),
 *
 *     ABEP <= sum over q and t of  N_H(q, t) / (Nt log2 Nt)  APEP(q -> t),
 *
 * where N_H counts the bits in which q and t differ. Pairs with the same law are computed once. If
 * all are alike, it is Nt/2 times one APEP: the paper's (8). */
static ssk_status add_antenna_pairs(ssk_closed_form *form, ssk_probability *sum, ssk_error *error)
{
    const size_t nt = form->scheme->antennas;
    const ssk_pairs pairs = form->fading.law->pairs;
    if (pairs == SSK_PAIRS_ALIKE) {
        return add_event(form, 0, 1, (double)nt / 2, sum, error);
    }
    /* A difference has the same law in both directions. */
    const bool symmetric = form->scheme->moment == SSK_MOMENT_DIFFERENCE;
    const double per_bit = (symmetric ? 2.0 : 1.0) / (double)(nt * form->scheme->bits);
    for (size_t distance = 1; distance < nt; distance++) {
        double weight = 0;
        for (size_t t = distance; t < nt; t++) {
            const size_t q = t - distance;
            weight += per_bit * __builtin_popcountll(q ^ t);
            if (pairs == SSK_PAIRS_DISTINCT || t + 1 == nt) {
                SSK_TRY(add_event(form, q, t, weight, sum, error));
                SSK_TRY(add_event(form, t, q, symmetric ? 0 : weight, sum, error));
                weight = 0;
            }
        }
    }
    return SSK_OK;
}

ssk_status ssk_closed_form_sum(ssk_closed_form *form, ssk_variances variances, ssk_probability *sum,
                               ssk_error *error)
{
    form->events.count = 0;
    SSK_TRY(form->scheme->ops->error_events(form->scheme, variances, &form->events, error));
    for (size_t i = 0; i < form->events.count; i++) {
        form->event = &form->events.items[i];
        if (form->event->for_antenna_pairs) {
            SSK_TRY(add_antenna_pairs(form, sum, error));
        } else {
            SSK_TRY(
                add_event(form, 0, form->scheme->antennas - 1, form->event->weight, sum, error));
        }
    }
    return SSK_OK;
}
