/* The symbol fidelity: the noise of every matched-filter output, for pilots and data alike. */
#include "fidelity/coded.h"
#include "fidelity/fidelity.h"
#include "fidelity/matched_filter.h"
#include "fidelity/pilots.h"
#include "fidelity/reception.h"

static void detect(ssk_chain *chain, const ssk_segment *segment, const ssk_detector_output *output)
{
    ssk_matched_filter_detect(chain, segment, output, false);
}

static ssk_status receive(ssk_chain *chain, const ssk_detector_output *output, ssk_error *error)
{
    static const ssk_front_end front_end = {.begin = ssk_matched_filter_begin,
                                            .pilots = ssk_pilots_simulate,
                                            .data = ssk_matched_filter_data,
                                            .detect = detect};
    return ssk_reception_run(chain, &front_end, output, error);
}

const ssk_fidelity_ops ssk_fidelity_symbol = {ssk_matched_filter_prepare, receive,
                                              ssk_coded_decode};
