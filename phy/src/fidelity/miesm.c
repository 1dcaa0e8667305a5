/* Mutual-information effective SNR mapping (MIESM), from a sample of the frame's soft values.
 *
 * A frame is lost as often as one with the same information I is in AWGN. So draw a uniform u, and
 * find the information I* at which that error rate is u: the frame is lost if I < I*. Most frames
 * are far from I*, and few soft values show on which side. Of a codeword's N values, n are drawn,
 * and n doubles until
 *
 *     |I - I*| >= 4 sqrt(I* (1 - I*) (1 / n - 1 / N)).
 *
 * The interleaver gives all codewords of a frame the same mix of values, so one sample serves them.
 * It is stratified (Cochran, Sampling Techniques, 1977, chapter 5): every block, every segment of a
 * channel and every set of interferers gives its share of words, and at least one group. So no fade
 * and no collision can be missed, however short.
 *
 * A frame in which `block` finds no wrong word needs no sample. */
#include "fidelity/block.h"
#include "fidelity/coded_block.h"

#define FIRST_VALUES 64
#define STANDARD_ERRORS 4

static double information_of(ssk_chain *chain, const ssk_soft_histogram *histogram)
{
    const ssk_code code = chain->coder.layout.code;
    ssk_gmi_table *table = &chain->miesm.tables[code == SSK_CODE_LDPC];
    ssk_gmi_table_fill(table, ssk_awgn_rho(code));
    return ssk_generalised_information(table, histogram);
}

/* Where the words from `from` on stop sharing their noise, their interferers and the segments of
 * those interferers' channels. */
static size_t end_of_stratum(const ssk_chain *chain, size_t from, size_t to)
{
    const size_t span = ssk_chain_scheme(chain)->span;
    const ssk_exact_interference *exact = &chain->exact;
    to = ssk_exact_next_edge(exact, from, ssk_noise_steady_until(&chain->noise, from, to, span));
    for (size_t i = 0; i < exact->count; i++) {
        const ssk_interfering_frame *frame = &exact->frames[i];
        if (frame->from <= from && from < frame->to) {
            const size_t own = (size_t)((int64_t)from - frame->delay);
            const size_t end = ssk_exact_segment_at(exact, frame, own)->channel.end;
            to = end > own && end - own < to - from ? from + (end - own) : to;
        }
    }
    return from + ssk_words_in(ssk_chain_scheme(chain), to - from + span - 1) * span;
}

/* Draws a share of a stratum's words, in whole groups. Where the channel moves, the estimate ages,
 * so they lie near the two points of Gauss's quadrature, a fifth from either end. */
static ssk_status sample_stratum(ssk_chain *chain, const ssk_segment *stratum, double share,
                                 ssk_error *error)
{
    const ssk_scheme_params *scheme = ssk_chain_scheme(chain);
    const ssk_detector_output output = {&chain->errors, &chain->soft};
    ssk_miesm_state *miesm = &chain->miesm;
    const size_t words = ssk_segment_words(scheme, stratum);
    const size_t wanted = ssk_whole_groups((size_t)ceil(share * (double)words));
    const size_t half = ssk_whole_groups(wanted / 2);
    const bool in_two = stratum->channel->slope && wanted > SSK_GROUP && 2 * half < words;
    const size_t count = in_two ? half : SSK_MIN(wanted, words);
    const size_t left_out = words - (in_two ? 2 * count : count);
    const size_t firsts[] = {in_two ? left_out / 5 : left_out / 2, words - count - left_out / 5};
    SSK_TRY(SSK_RESERVE(miesm->drawn, miesm->drawn_capacity, miesm->drawn_count + 2, error));
    for (size_t i = 0; i <= in_two; i++) {
        const ssk_segment part = ssk_segment_part(
            scheme, stratum, stratum->from + firsts[i] * scheme->span, count * scheme->span);
        ssk_block_front_end.detect(chain, &part, &output);
        miesm->drawn[miesm->drawn_count++] =
            (ssk_drawn_words){part.first_word, count, (double)words / (double)(words - left_out)};
    }
    return SSK_OK;
}

/* Draws a share of the frame's words. Every round meets the same channels and estimates. */
static ssk_status sample_frame(ssk_chain *chain, double share, ssk_error *error)
{
    const ssk_layout *layout = &chain->wanted.layout;
    ssk_demodulator *demodulator = &chain->demodulator;
    demodulator->estimation_error.sum = 0;
    for (size_t index = 0; index < layout->blocks; index++) {
        const ssk_block block = ssk_block_at(layout, index);
        ssk_coded_block_estimate(chain, &ssk_block_front_end, index);
        ssk_segment segment = ssk_segment_before_data(&block);
        while (ssk_demodulator_next_segment(demodulator, &block, &chain->errors, &segment)) {
            for (ssk_segment stratum = {.to = segment.from}; stratum.to < segment.to;) {
                const size_t from = stratum.to;
                stratum = ssk_segment_part(ssk_chain_scheme(chain), &segment, from,
                                           end_of_stratum(chain, from, segment.to) - from);
                SSK_TRY(sample_stratum(chain, &stratum, share, error));
            }
        }
    }
    return SSK_OK;
}

/* Adds a round to the histogram. Returns the number of equally weighted values that it is worth,
 * (sum of weights)^2 / (sum of squared weights), which is its weight among the rounds too. */
static double count_round(ssk_chain *chain, const ssk_drawn_words *drawn, size_t count, float scale,
                          ssk_soft_histogram *histogram)
{
    const ssk_soft_output *soft = &chain->soft;
    const size_t bits = ssk_chain_scheme(chain)->bits;
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        squares += (double)drawn[i].count * drawn[i].weight * drawn[i].weight;
    }
    const double share = (double)soft->words / squares;
    for (size_t i = 0; i < count; i++) {
        for (size_t bit = 0; bit < bits; bit++) {
            ssk_soft_histogram_add(histogram, soft->values + bit * soft->words + drawn[i].first,
                                   drawn[i].count, scale, share * drawn[i].weight);
        }
    }
    return share * (double)(soft->words * bits);
}

/* The least n at which a gap between I and I* settles the frame's fate. */
static double values_to_settle(double gap, double needed, double all)
{
    const double variance = STANDARD_ERRORS * STANDARD_ERRORS * needed * (1 - needed);
    return variance > 0 ? 1 / (gap * gap / variance + 1 / all) : 0;
}

/* As much of the frame's information as shows on which side of `needed` it lies. */
static ssk_status sample_information(ssk_chain *chain, double needed, double *information,
                                     ssk_error *error)
{
    ssk_miesm_state *miesm = &chain->miesm;
    const ssk_code_layout *layout = &chain->coder.layout;
    const double all = (double)layout->coded_bits / (double)layout->codewords;
    ssk_soft_histogram histogram = {{0}};
    float scale = 0;
    /* With fewer values, even I = 1 would settle nothing, and one wrong value too much. */
    double goal = fmax(FIRST_VALUES, values_to_settle(1 - needed, needed, all));
    for (double n = 0;;) {
        miesm->drawn_count = 0;
        SSK_TRY(sample_frame(chain, (goal - n) / (double)layout->coded_bits, error));
        scale = n == 0 ? ssk_soft_output_scale(&chain->soft) : scale;
        n += count_round(chain, miesm->drawn, miesm->drawn_count, scale, &histogram);
        *information = information_of(chain, &histogram);
        if (n + 1 > values_to_settle(*information - needed, needed, all)) {
            return SSK_OK;
        }
        goal = fmin(2 * n, all);
    }
}

/* For a demodulator that needs y at every place, and so has given all soft values. */
static double whole_information(ssk_chain *chain)
{
    ssk_soft_histogram histogram = {{0}};
    count_round(chain, &(ssk_drawn_words){0, chain->soft.words, 1}, 1,
                ssk_soft_output_scale(&chain->soft), &histogram);
    return information_of(chain, &histogram);
}

/* It leaves nothing to decode. A lost frame's first bit stands for its errors. */
static ssk_status receive(ssk_chain *chain, const ssk_detector_output *output, ssk_error *error)
{
    if (!output->soft) {
        return ssk_block_receive(chain, output, error);
    }
    const bool needs_y = ssk_demodulator_needs_y(&chain->demodulator);
    bool any_wrong = true;
    SSK_TRY(needs_y ? ssk_block_receive(chain, output, error)
                    : ssk_coded_block_search(chain, &ssk_block_front_end, &any_wrong, error));
    if (!any_wrong) {
        return SSK_OK;
    }
    ssk_frame_curve *curve = &chain->miesm.curve;
    ssk_frame_curve_select(curve, &chain->coder.layout);
    const double needed =
        ssk_frame_curve_information(curve, ssk_stream_uniform(&chain->noise.stream));
    double information = needs_y ? whole_information(chain) : 0;
    SSK_TRY(needs_y ? SSK_OK : sample_information(chain, needed, &information, error));
    if (information < needed) {
        ssk_error_counter_add_bit(output->errors, 0);
    }
    ssk_soft_output_begin(output->soft);
    return SSK_OK;
}

const ssk_fidelity_ops ssk_fidelity_miesm = {ssk_block_prepare, receive, NULL};
