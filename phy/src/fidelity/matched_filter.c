/* The symbol and block fidelities, which work on the matched filters' outputs y = H x + i + n,
 * where i is the interference.
 *
 * Both estimate each block's channel, and cut its data into segments of one channel and one level
 * of noise. `symbol` then simulates every word. `block` thins them where that is quicker,
 * but not for an estimator that needs every word's outputs. */
#include "fidelity/matched_filter.h"

#include "fidelity/pilots.h"
#include "interference/gaussian.h"

/* What cannot be thinned mostly holds an error within this many words. */
#define FIRST_LOOK_WORDS SSK_GROUP

static ssk_status prepare_for_format(ssk_chain *chain, ssk_prepared_format *prepared,
                                     ssk_error *error)
{
    SSK_TRY(
        ssk_estimator_prepare_chosen(&chain->estimator, chain->config.estimator, prepared, error));
    SSK_TRY(ssk_detector_prepare(&chain->detector, &prepared->codebook, chain->simd, error));
    const size_t batch_symbols = chain->detector.batch_words * ssk_chain_scheme(chain)->span;
    SSK_TRY(ssk_interference_lines_prepare(&chain->interference_lines, ssk_chain_scheme(chain),
                                           batch_symbols, chain->simd, error));
    return ssk_thinning_prepare(&chain->thinning, error);
}

/* Data frames and acknowledgements take turns, and mostly differ in their size alone. */
static ssk_status prepare(ssk_chain *chain, ssk_error *error)
{
    if (chain->ready_for != chain->wanted.prepared) {
        chain->ready_for = NULL;
        SSK_TRY(prepare_for_format(chain, chain->wanted.prepared, error));
        chain->ready_for = chain->wanted.prepared;
    }
    if (!ssk_estimator_uses_decisions(&chain->estimator)) {
        return SSK_OK;
    }
    return ssk_block_record_prepare(&chain->record, ssk_chain_scheme(chain), &chain->wanted.layout,
                                    error);
}

/* Draws so many words of a segment, from its word `done` on, and decides or records them. */
static void simulate_batch(ssk_chain *chain, const ssk_segment *segment, size_t done, size_t words)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    ssk_detector *detector = &chain->detector;
    ssk_noise *noise = &chain->noise;
    const size_t from = segment->from + done * scheme->span;
    const size_t lanes = ssk_whole_groups(words);
    ssk_batch batch = {.h = segment->channel->h,
                       .slope = segment->channel->slope,
                       .offset = (float)(from - segment->channel->start),
                       .deviation = noise->deviations};
    ssk_bulk_words(ssk_noise_bulk(noise), ssk_word_count(scheme) - 1, detector->sent, lanes);
    ssk_bulk_normals(ssk_noise_bulk(noise), detector->noise, lanes * scheme->outputs);
    if (ssk_exact_reaches(&chain->exact, from, from + words * scheme->span)) {
        ssk_interference_lines *lines = &chain->interference_lines;
        ssk_interference_lines_compute(lines, &chain->exact, from, words * scheme->span);
        ssk_interference_lines_add_to_noise(lines, scheme, noise->deviations, lanes,
                                            detector->noise);
        batch.deviation = detector->ones;
    }
    if (ssk_estimator_uses_decisions(&chain->estimator)) {
        ssk_detector_send_batch(detector, &batch, words);
        ssk_block_record_add(&chain->record, detector, words);
    } else {
        ssk_detector_decide_batch(detector, &batch, segment, done, words, &chain->errors);
    }
}

/* Draws every word and every noise value of a segment that has one level of noise. */
static void simulate_every_word(ssk_chain *chain, const ssk_segment *segment, bool expects_error)
{
    const size_t total = ssk_words_in(ssk_chain_scheme(chain), segment->to - segment->from);
    size_t most = chain->detector.batch_words;
    if (chain->errors.first_error_only && total >= 4 * FIRST_LOOK_WORDS &&
        (expects_error || ssk_exact_reaches(&chain->exact, segment->from, segment->from + 1))) {
        most = SSK_MIN(most, FIRST_LOOK_WORDS);
    }
    ssk_noise_set_deviations(&chain->noise, segment->from, segment->to);
    for (size_t done = 0; done < total && !ssk_error_counter_done(&chain->errors);) {
        const size_t words = SSK_MIN(total - done, most);
        simulate_batch(chain, segment, done, words);
        done += words;
        most = SSK_MIN(4 * most, chain->detector.batch_words);
    }
}

/* Thins the whole segment if it can. Otherwise each level of noise, and each set of interferers,
 * gets a try of its own. */
void ssk_matched_filter_receive_segment(ssk_chain *chain, const ssk_segment *segment)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    const bool may_thin = chain->config.fidelity != SSK_FIDELITY_SYMBOL && !chain->detector.soft &&
                          !ssk_estimator_uses_decisions(&chain->estimator) &&
                          ssk_thinning_may_pay(&chain->thinning, segment);
    const double margin = may_thin ? ssk_thinning_margin(&chain->thinning, segment) : 0;
    if (margin > 0 && ssk_thinning_simulate(&chain->thinning, segment, margin)) {
        return;
    }
    for (ssk_segment part = *segment;
         part.from < segment->to && !ssk_error_counter_done(&chain->errors); part.from = part.to) {
        part.to = ssk_noise_steady_until(&chain->noise, part.from, segment->to, scheme->span);
        if (margin > 0) {
            const size_t symbols =
                ssk_exact_next_edge(&chain->exact, part.from, part.to) - part.from;
            part.to = part.from + ssk_words_in(scheme, symbols + scheme->span - 1) * scheme->span;
        }
        part.first_word = segment->first_word + ssk_words_in(scheme, part.from - segment->from);
        const bool whole = part.from == segment->from && part.to == segment->to;
        if (whole || margin <= 0 || !ssk_thinning_simulate(&chain->thinning, &part, margin)) {
            simulate_every_word(chain, &part, may_thin);
        }
    }
}

void ssk_matched_filter_estimate(ssk_chain *chain, const ssk_block *block)
{
    if (ssk_format_estimates(&chain->wanted.prepared->format) && !chain->estimator.tracks) {
        if (chain->config.fidelity != SSK_FIDELITY_SYMBOL) {
            ssk_pilots_draw_estimate(chain, block);
        } else {
            ssk_pilots_simulate(chain, block);
        }
    }
}

/* Draws all outputs of a block's data before any is decided. */
static void record_and_detect(ssk_chain *chain, const ssk_block *block)
{
    ssk_block_record *record = &chain->record;
    record->word_count = 0;
    for (ssk_segment stretch = ssk_chain_before_data(block); stretch.to < block->end;) {
        ssk_chain_next_stretch(chain, block, block->end, &stretch);
        ssk_matched_filter_receive_segment(chain, &stretch);
    }
    const ssk_stored_outputs outputs = {record->lines, record->stride, record->words};
    ssk_stored_outputs_detect(chain, block, &outputs);
}

static void receive_block(ssk_chain *chain, const ssk_block *block)
{
    ssk_matched_filter_estimate(chain, block);
    if (ssk_estimator_uses_decisions(&chain->estimator)) {
        record_and_detect(chain, block);
        return;
    }
    ssk_segment segment = ssk_chain_before_data(block);
    while (ssk_chain_next_segment(chain, block, &segment)) {
        ssk_matched_filter_receive_segment(chain, &segment);
    }
}

static ssk_status add_interferers(ssk_chain *chain, ssk_error *error)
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
    return ssk_noise_finish(&chain->noise, chain->wanted.signal->snr_lin, error);
}

ssk_status ssk_matched_filter_begin(ssk_chain *chain, ssk_error *error)
{
    SSK_TRY(add_interferers(chain, error));
    SSK_TRY(ssk_transmission_follow(&chain->wanted, chain->reception, error));
    SSK_TRY(ssk_estimator_begin(&chain->estimator, &chain->wanted, error));
    for (size_t i = 0; chain->estimator.tracks && i < chain->wanted.layout.blocks; i++) {
        const ssk_block block = ssk_block_at(&chain->wanted.layout, i);
        ssk_pilots_simulate(chain, &block);
    }
    return SSK_OK;
}

static ssk_status receive(ssk_chain *chain, ssk_error *error)
{
    const ssk_layout *layout = &chain->wanted.layout;
    SSK_TRY(ssk_matched_filter_begin(chain, error));
    for (size_t i = 0; i < layout->blocks && !ssk_error_counter_done(&chain->errors); i++) {
        const ssk_block block = ssk_block_at(layout, i);
        receive_block(chain, &block);
    }
    return SSK_OK;
}

const ssk_fidelity_ops ssk_fidelity_matched_filter = {prepare, receive};
