#include "fidelity/matched_filter.h"

#include "fidelity/coded.h"
#include "fidelity/fidelity.h"
#include "fidelity/pilots.h"
#include "interference/gaussian.h"

/* What cannot be thinned mostly holds an error within this many words. */
#define FIRST_LOOK_WORDS SSK_GROUP

#define PILOTS_AT_ONCE (4 * SSK_GROUP)

ssk_status ssk_matched_filter_prepare_data(ssk_chain *chain, ssk_error *error)
{
    const ssk_detector *detector = &chain->demodulator.detector;
    const ssk_scheme_params *scheme = &detector->codebook->scheme;
    return ssk_interference_lines_prepare(&chain->data_lines, scheme,
                                          detector->batch_words * scheme->span, chain->simd, error);
}

ssk_status ssk_matched_filter_prepare(ssk_chain *chain, ssk_error *error)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    ssk_demodulator *demodulator = &chain->demodulator;
    SSK_TRY(ssk_demodulator_prepare(demodulator, &chain->config, chain->wanted.prepared,
                                    chain->simd, error));
    SSK_TRY(ssk_interference_lines_prepare(&chain->pilot_lines, scheme, PILOTS_AT_ONCE, chain->simd,
                                           error));
    SSK_TRY(ssk_matched_filter_prepare_data(chain, error));
    if (!ssk_demodulator_needs_y(demodulator)) {
        return SSK_OK;
    }
    return ssk_block_record_prepare(&chain->record, scheme, &chain->wanted.layout, error);
}

ssk_status ssk_matched_filter_begin(ssk_chain *chain, ssk_error *error)
{
    ssk_exact_begin(&chain->exact, &chain->wanted);
    for (size_t i = 0; i < chain->interferers.count; i++) {
        const ssk_interferer *interferer = &chain->interferers.items[i];
        if (!interferer->transmission.prepared) {
            SSK_TRY(ssk_gaussian_add_unfaded(&chain->noise, interferer, error));
        } else if (chain->config.interference == SSK_INTERFERENCE_GAUSSIAN) {
            SSK_TRY(ssk_gaussian_add_faded(&chain->noise, interferer, chain->reception, error));
        } else {
            SSK_TRY(ssk_exact_add(&chain->exact, interferer, chain->reception, error));
        }
    }
    ssk_exact_finish(&chain->exact);
    SSK_TRY(ssk_noise_finish(&chain->noise, chain->wanted.signal->snr_lin, error));
    return ssk_transmission_follow(&chain->wanted, chain->reception, error);
}

/* Draws the words, the noise and the interference of a part that has one level of noise. */
static void draw_batch(ssk_chain *chain, const ssk_segment *part, ssk_batch *batch)
{
    ssk_detector *detector = &chain->demodulator.detector;
    const ssk_scheme_params *scheme = &detector->codebook->scheme;
    const ssk_exact_interference *interference = ssk_chain_data_interference(chain);
    ssk_noise *noise = &chain->noise;
    batch->h = part->channel->h;
    batch->slope = part->channel->slope;
    batch->offset = (float)(part->from - part->channel->start);
    ssk_bulk_words(ssk_noise_bulk(noise), ssk_word_count(scheme) - 1, detector->sent, batch->words);
    ssk_bulk_normals(ssk_noise_bulk(noise), detector->noise, batch->words * scheme->outputs);
    if (ssk_exact_reaches(interference, part->from, part->to)) {
        ssk_interference_lines *lines = &chain->data_lines;
        ssk_interference_lines_compute(lines, interference, part->from, part->to - part->from);
        ssk_interference_lines_add_to_noise(lines, scheme, noise->deviations, batch->words,
                                            detector->noise);
    } else {
        batch->deviation = noise->deviations;
    }
}

/* Cuts a segment into batches that have one level of noise. */
typedef struct batch_cutter {
    ssk_segment part; /* The present batch. */
    size_t steady_until;
    size_t most_words;
    bool stops_at_error;
    bool expects_error;
} batch_cutter;

static inline bool next_batch(ssk_chain *chain, const ssk_segment *segment, batch_cutter *cutter)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    const size_t batch_words = chain->demodulator.detector.batch_words;
    const size_t from = SSK_MAX(cutter->part.to, segment->from);
    if (from >= segment->to) {
        return false;
    }
    if (from >= cutter->steady_until) {
        const size_t to = ssk_noise_steady_until(&chain->noise, from, segment->to, scheme->span);
        const bool looks_first =
            cutter->stops_at_error && to - from >= 4 * FIRST_LOOK_WORDS * scheme->span &&
            (cutter->expects_error || ssk_exact_reaches(&chain->exact, from, from + 1));
        ssk_noise_set_deviations(&chain->noise, from, to);
        cutter->steady_until = to;
        cutter->most_words = looks_first ? FIRST_LOOK_WORDS : batch_words;
    }
    cutter->part =
        ssk_segment_part(scheme, segment, from,
                         SSK_MIN(cutter->most_words * scheme->span, cutter->steady_until - from));
    cutter->most_words = SSK_MIN(4 * cutter->most_words, batch_words);
    return true;
}

ssk_places ssk_matched_filter_data(ssk_chain *chain, const ssk_block *block)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    ssk_detector *detector = &chain->demodulator.detector;
    ssk_block_record *record = &chain->record;
    record->word_count = 0;
    for (ssk_segment segment = ssk_segment_before_data(block); segment.to < block->end;) {
        ssk_segment_next(&chain->wanted, block, block->end, &segment);
        batch_cutter cutter = {.stops_at_error = chain->errors.first_error_only};
        while (next_batch(chain, &segment, &cutter)) {
            ssk_batch batch = ssk_detector_received_batch(detector, &cutter.part);
            draw_batch(chain, &cutter.part, &batch);
            ssk_detector_send_batch(detector, &batch);
            ssk_block_record_add(record, scheme, detector->sent, detector->noise,
                                 ssk_segment_words(scheme, &cutter.part));
        }
    }
    return (ssk_places){record->y, record->stride, record->words};
}

void ssk_matched_filter_detect(ssk_chain *chain, const ssk_segment *segment,
                               const ssk_detector_output *output, bool expects_error)
{
    ssk_detector *detector = &chain->demodulator.detector;
    batch_cutter cutter = {.stops_at_error = output->errors->first_error_only,
                           .expects_error = expects_error};
    while (!ssk_error_counter_done(output->errors) && next_batch(chain, segment, &cutter)) {
        ssk_batch batch = ssk_detector_received_batch(detector, &cutter.part);
        draw_batch(chain, &cutter.part, &batch);
        ssk_detector_detect(detector, &batch, &cutter.part, output);
    }
}

static void detect(ssk_chain *chain, const ssk_segment *segment, const ssk_detector_output *output)
{
    ssk_matched_filter_detect(chain, segment, output, false);
}

/* The symbol fidelity: the noise of every matched-filter output, for pilots and data alike. */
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
