#include "fidelity/block.h"

#include "fidelity/array.h"
#include "fidelity/coded.h"
#include "fidelity/coded_block.h"
#include "fidelity/fidelity.h"
#include "fidelity/matched_filter.h"
#include "fidelity/pilots.h"

/* Words within four deviations of a boundary soon bring an error. */
#define HIGH_RISK (1.0 / 16)

ssk_status ssk_block_prepare(ssk_chain *chain, ssk_error *error)
{
    SSK_TRY(ssk_matched_filter_prepare(chain, error));
    SSK_TRY(ssk_thinning_prepare(&chain->thinning, &chain->demodulator.detector,
                                 ssk_chain_data_interference(chain), &chain->noise, error));
    return ssk_chain_format(chain)->code == SSK_CODE_NONE ? SSK_OK
                                                          : ssk_coded_block_prepare(chain, error);
}

static ssk_status begin(ssk_chain *chain, ssk_error *error)
{
    SSK_TRY(ssk_matched_filter_begin(chain, error));
    return ssk_array_choose(chain, error);
}

/* Each level of noise, and each set of interferers, gets a try of its own. Many interferers
 * would cut the segment into parts that cost more than its words. */
static void thin_in_parts(ssk_chain *chain, const ssk_segment *segment, double margin,
                          const ssk_detector_output *output)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    const bool is_crowded =
        chain->exact.count > 2 + (segment->to - segment->from) / (4 * SSK_GROUP);
    for (ssk_segment part = {.to = segment->from};
         part.to < segment->to && !ssk_error_counter_done(output->errors);) {
        const size_t from = part.to;
        const size_t steady =
            ssk_noise_steady_until(&chain->noise, from, segment->to, scheme->span);
        const size_t symbols =
            (is_crowded ? steady : ssk_exact_next_edge(&chain->exact, from, steady)) - from;
        part = ssk_segment_part(scheme, segment, from,
                                ssk_words_in(scheme, symbols + scheme->span - 1) * scheme->span);
        const bool whole = part.from == segment->from && part.to == segment->to;
        if (whole || !ssk_thinning_simulate(&chain->thinning, &part, margin, output->errors)) {
            ssk_matched_filter_detect(chain, &part, output, true);
        }
    }
}

/* Thinning finds the wrong decisions alone, and so gives no soft values. */
static void detect(ssk_chain *chain, const ssk_segment *full, const ssk_detector_output *output)
{
    const ssk_segment met = ssk_array_segment(chain, full);
    const ssk_segment *segment = &met;
    const bool may_thin = !output->soft && ssk_thinning_may_pay(&chain->thinning, segment);
    const double margin = may_thin ? ssk_thinning_margin(&chain->thinning, segment) : 0;
    if (!(margin > 0)) {
        ssk_matched_filter_detect(chain, segment, output,
                                  may_thin || chain->thinning.risk > HIGH_RISK);
    } else if (!ssk_thinning_simulate(&chain->thinning, segment, margin, output->errors)) {
        thin_in_parts(chain, segment, margin, output);
    }
}

const ssk_front_end ssk_block_front_end = {.begin = begin,
                                           .pilots = ssk_pilots_simulate,
                                           .data = ssk_matched_filter_data,
                                           .estimate = ssk_pilots_draw_estimate,
                                           .detect = detect};

ssk_status ssk_block_receive(ssk_chain *chain, const ssk_detector_output *output, ssk_error *error)
{
    if (output->soft && !ssk_demodulator_needs_y(&chain->demodulator)) {
        return ssk_coded_block_receive(chain, &ssk_block_front_end, output->soft, error);
    }
    return ssk_reception_run(chain, &ssk_block_front_end, output, error);
}

const ssk_fidelity_ops ssk_fidelity_block = {ssk_block_prepare, ssk_block_receive,
                                             ssk_coded_decode_unless_safe};
