/* The path of a frame from its received signal to the detector's output. */
#include "fidelity/fidelity.h"

/* An estimator that tracks the channel sees all pilots before any data are detected. */
ssk_status ssk_reception_begin(ssk_chain *chain, const ssk_front_end *front_end, ssk_error *error)
{
    ssk_estimator_stage *estimator = &chain->demodulator.estimator;
    SSK_TRY(front_end->begin(chain, error));
    SSK_TRY(ssk_estimator_begin(estimator, &chain->wanted, error));
    if (!estimator->tracks) {
        return SSK_OK;
    }
    for (size_t i = 0; i < chain->wanted.layout.blocks; i++) {
        const ssk_block block = ssk_block_at(&chain->wanted.layout, i);
        front_end->pilots(chain, &block);
        ssk_estimator_run(estimator);
    }
    return estimator->ops->finish_pilots ? estimator->ops->finish_pilots(estimator, error) : SSK_OK;
}

void ssk_reception_estimate(ssk_chain *chain, const ssk_front_end *front_end,
                            const ssk_block *block)
{
    ssk_estimator_stage *estimator = &chain->demodulator.estimator;
    if (!ssk_format_estimates(ssk_chain_format(chain)) || estimator->tracks) {
        return;
    }
    if (front_end->estimate && estimator->error_deviation > 0) {
        front_end->estimate(chain, block);
    } else {
        front_end->pilots(chain, block);
        ssk_estimator_run(estimator);
    }
}

ssk_status ssk_reception_detect(ssk_chain *chain, const ssk_front_end *front_end,
                                const ssk_block *block, const ssk_detector_output *output,
                                ssk_error *error)
{
    ssk_demodulator *demodulator = &chain->demodulator;
    if (!front_end->detect || ssk_demodulator_needs_y(demodulator)) {
        const ssk_places places = front_end->data(chain, block);
        return ssk_demodulator_detect(demodulator, block, &places, output, error);
    }
    ssk_segment segment = ssk_segment_before_data(block);
    while (ssk_demodulator_next_segment(demodulator, block, output->errors, &segment)) {
        front_end->detect(chain, &segment, output);
    }
    return SSK_OK;
}

ssk_status ssk_reception_run(ssk_chain *chain, const ssk_front_end *front_end,
                             const ssk_detector_output *output, ssk_error *error)
{
    const ssk_layout *layout = &chain->wanted.layout;
    SSK_TRY(ssk_reception_begin(chain, front_end, error));
    for (size_t i = 0; i < layout->blocks && !ssk_error_counter_done(output->errors); i++) {
        const ssk_block block = ssk_block_at(layout, i);
        ssk_reception_estimate(chain, front_end, &block);
        SSK_TRY(ssk_reception_detect(chain, front_end, &block, output, error));
    }
    return SSK_OK;
}
