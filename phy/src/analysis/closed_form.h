/* The ABEP from the error events that a scheme states, in any fading that has an MGF. */
#ifndef SSK_CLOSED_FORM_H
#define SSK_CLOSED_FORM_H

#include "analysis/inversion.h"
#include "channel/fading_law.h"
#include "mapper/scheme.h"

typedef struct ssk_closed_form {
    const ssk_scheme_params *scheme;
    ssk_fading_mgf fading;
    ssk_error_events events;
    const ssk_error_event *event; /* The one being inverted. */
} ssk_closed_form;

/* For a zeroed closed form, which must be freed even if this fails. The scheme and the law must
 * outlive it. */
ssk_status ssk_closed_form_init(ssk_closed_form *form, const ssk_scheme_params *scheme,
                                ssk_fading_law *law, ssk_error *error);
void ssk_closed_form_free(ssk_closed_form *form);

/* Adds the weighted probabilities of all events. */
ssk_status ssk_closed_form_sum(ssk_closed_form *form, ssk_variances variances, ssk_probability *sum,
                               ssk_error *error);

#endif
