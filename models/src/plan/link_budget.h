/* The mean SNR of a link, inline, since carrier sensing asks for it for every frame on the air. */
#ifndef SSK_PLAN_LINK_BUDGET_H
#define SSK_PLAN_LINK_BUDGET_H

#include "plan/internal.h"

/* By the table of losses and by shadowing. Only for a plan with `recent_gains`. */
double ssk_plan_pair_gain(const ssk_plan *plan, size_t from, size_t to);

/* SNR = P G S / N, with any power P of the sender, the path gain G, the shadowing S and the
 * receiver's noise power N. */
static inline double ssk_plan_snr_at_power(const ssk_plan *plan, double power_mw, size_t from,
                                           size_t to, ssk_point source, ssk_point target)
{
    const ssk_path_loss *loss = &plan->network.path_loss;
    double snr = power_mw / ssk_plan_class_of(plan, to)->noise_mw;
    if (loss->model == SSK_PATH_LOSS_FIXED) {
        snr = plan->fixed_snr_lin;
    } else if (loss->model != SSK_PATH_LOSS_TABLE) {
        snr *= ssk_path_gain_lin(&plan->path_gain, source, target);
    }
    return plan->recent_gains ? snr * ssk_plan_pair_gain(plan, from, to) : snr;
}

#endif
