/* The exact interference, value by value: against the sampled waveform, and its vector form and its
 * bound against the plain sum. */
#include "phy/links.h"

#include "link/link_state.h"

#define CASES 96
#define INTERFERERS 3
#define MOST_OUTPUTS 64

typedef struct mix {
    ssk_format formats[1 + INTERFERERS];
    ssk_signal interferers[INTERFERERS];
    ssk_reception reception;
    ssk_link_config config;
} mix;

static ssk_format any_format(ssk_stream *stream)
{
    ssk_format format = format_of(ssk_stream_below(stream, 4), 2U << ssk_stream_below(stream, 3),
                                  ssk_stream_below(stream, 4));
    format.block_symbols = 2 * ssk_stream_below(stream, 30);
    format.preamble_symbols = ssk_stream_below(stream, 5);
    format.pilot_ratio = 0.5 + (double)ssk_stream_below(stream, 4);
    format.pilot_sequence = ssk_stream_below(stream, 2);
    format.pulse = ssk_stream_below(stream, 5);
    if (ssk_format_check(&format, NULL) != SSK_OK) {
        format.pulse = SSK_PULSE_PROLATE;
    }
    return format;
}

/* The wanted frame and the noise are 100 dB below the interferers. */
static mix *mix_of(int index)
{
    mix *made = test_keep(calloc(1, sizeof *made));
    ssk_stream stream = ssk_stream_open((ssk_seed){7, 0}, (ssk_key){.item = (uint64_t)index});
    const ssk_motion motion = {.continuous = index % 3 == 0, .doppler = 2e-3, .cycles = 5};
    made->config = (ssk_link_config){.nr = 1 + index % 2, .fading = ssk_fading_defaults()};
    if (index % 4 == 1) {
        made->config.fading.model = SSK_FADING_RICIAN;
        made->config.fading.angles = SSK_ANGLES_GEOMETRY;
    }
    for (size_t i = 0; i <= INTERFERERS; i++) {
        made->formats[i] = any_format(&stream);
    }
    for (size_t i = 0; i < INTERFERERS; i++) {
        const double start = 60 * ssk_stream_uniform(&stream) - 20;
        made->interferers[i] = (ssk_signal){.format = &made->formats[1 + i],
                                            .bytes = 5 + ssk_stream_below(&stream, 30),
                                            .snr_lin = 1e10,
                                            .start = i == 0 ? floor(start) : start,
                                            .sender = 1 + i,
                                            .motion = motion,
                                            .line_of_sight = {0.3F * (float)i, -0.4F, 0.2F, 1e-3F}};
    }
    made->reception = (ssk_reception){.seed = {(uint64_t)index, 0},
                                      .frame = {.format = made->formats, .bytes = 40, .snr_lin = 1},
                                      .interferers = made->interferers,
                                      .interferer_count = 1 + (size_t)index % INTERFERERS};
    return made;
}

static ssk_link *link_after(const mix *signals, ssk_fidelity fidelity)
{
    ssk_link_config config = signals->config;
    config.fidelity = fidelity;
    ssk_link *link = open_link(config);
    ssk_outcome outcome;
    ck_ok(ssk_link_receive(link, &signals->reception, &outcome, &test_error));
    return link;
}

/* The interferers have the amplitude 1e5. 256 samples resolve a pulse's edge to 1/256 of that. The
 * few that are chosen automatically do not alias, and leave only the noise and the wanted frame. */
START_TEST(the_sum_is_what_the_matched_filters_give)
{
    const bool automatic = _i >= CASES;
    mix *signals = mix_of(_i % CASES);
    signals->config.samples_per_symbol = automatic ? 0 : 256;
    ssk_link *link = link_after(signals, SSK_FIDELITY_SYMBOL);
    ssk_link *sampled = link_after(signals, SSK_FIDELITY_WAVEFORM);
    const ssk_scheme_params *scheme = ssk_chain_scheme(&link->chain);
    const size_t lines = scheme->pulses * scheme->rows;
    double largest = 0;
    for (size_t k = 0; k + scheme->span <= link->chain.wanted.layout.symbols; k++) {
        float y[MOST_OUTPUTS] = {0};
        ssk_exact_add_to_word(&link->chain.exact, k, y);
        for (size_t i = 0; i < scheme->outputs; i++) {
            ck_near(y[i], ssk_sampler_outputs(&sampled->chain.sampler, i % lines)[k + i / lines],
                    automatic ? 20 : 1e5 / 256);
            largest = fmax(largest, fabsf(y[i]));
        }
    }
    ck_that(largest > 1e3);
    ssk_link_destroy(link);
    ssk_link_destroy(sampled);
}
END_TEST

START_TEST(the_vector_form_is_the_plain_sum_and_lies_within_the_bound)
{
    ssk_link *link = link_after(mix_of(_i), SSK_FIDELITY_SYMBOL);
    const ssk_exact_interference *exact = &link->chain.exact;
    ssk_interference_lines *lines = &link->chain.data_lines;
    const ssk_scheme_params *scheme = ssk_chain_scheme(&link->chain);
    const size_t symbols = link->chain.wanted.layout.symbols - 1;
    for (size_t from = 0; from < symbols; from += 3) {
        const size_t count = SSK_MIN(1 + from % 37, symbols - from);
        const double bound = ssk_exact_bound(exact, from, from + count + scheme->span - 1);
        ssk_interference_lines_compute(lines, exact, from, count);
        for (size_t k = 0; k < count; k++) {
            float y[MOST_OUTPUTS] = {0};
            ssk_exact_add_to_word(exact, from + k, y);
            double squared = 0;
            for (size_t i = 0; i < scheme->outputs; i++) {
                squared += (double)y[i] * y[i];
            }
            ck_that(sqrt(squared) <= bound * (1 + 1e-5));
            for (size_t i = 0; i < scheme->pulses * scheme->rows; i++) {
                ck_near(lines->outputs[i * lines->terms.stride + k], y[i], 1);
            }
        }
    }
    ssk_link_destroy(link);
}
END_TEST

/* Aligned sets are orthonormal. The largest has no table. */
START_TEST(aligned_pulses_meet_only_their_own_filters)
{
    const size_t count = (size_t[]){1, 4, 16, 64, 128}[_i];
    ssk_pulses *pulses = NULL;
    ssk_cross_correlation *list = NULL;
    ssk_cross_correlation *correlation = NULL;
    float *values = test_keep(calloc(2 * count * count, sizeof *values));
    ck_ok(ssk_pulses_create(count == 4 ? SSK_PULSE_HERMITE : SSK_PULSE_PROLATE, count, &pulses,
                            &test_error));
    ck_ok(ssk_cross_correlation_find(&list, pulses, pulses, &correlation, &test_error));
    ssk_cross_correlation_at(correlation, 0, values);
    for (size_t i = 0; i < 2 * count * count; i++) {
        ck_near(values[i], i / count == i % count, 1e-4);
    }
    ssk_pulses_destroy(pulses);
}
END_TEST

/* The half-sine's autocorrelation at the lag x is (1 - x) cos(pi x) + sin(pi x) / pi. */
START_TEST(a_delayed_half_sine_has_its_autocorrelation)
{
    ssk_pulses *pulses = NULL;
    ssk_cross_correlation *list = NULL;
    ssk_cross_correlation *correlation = NULL;
    ck_ok(ssk_pulses_create(SSK_PULSE_HALF_SINE, 1, &pulses, &test_error));
    ck_ok(ssk_cross_correlation_find(&list, pulses, pulses, &correlation, &test_error));
    for (int i = 0; i < 1000; i++) {
        float values[2];
        ssk_cross_correlation_at(correlation, i / 1000.0, values);
        for (int part = 0; part < 2; part++) {
            const double x = part ? 1 - i / 1000.0 : i / 1000.0;
            ck_near(values[part], (1 - x) * cos(M_PI * x) + sin(M_PI * x) / M_PI, 1e-5);
        }
    }
    ssk_pulses_destroy(pulses);
}
END_TEST

/* Of two bits each: single words, and pairs of them at the lags 1 to 4. */
START_TEST(keyed_words_are_uniform_and_independent)
{
    enum {
        FRAMES = 400,
        WORDS = 2000
    };
    double counts[4][16] = {{0}};
    for (uint64_t id = 0; id < FRAMES; id++) {
        const uint64_t key = ssk_frame_key_of(&(ssk_seed){1, 0}, 0, id).words;
        double in_frame = 0;
        for (size_t i = 0; i < WORDS; i++) {
            const uint32_t word = ssk_keyed_bits(key, 5 * i, 2);
            in_frame += word == 0;
            for (size_t lag = 1; lag <= 4; lag++) {
                counts[lag - 1][word << 2 | ssk_keyed_bits(key, 5 * i + lag, 2)]++;
            }
        }
        ck_near(in_frame / WORDS, 0.25, 5 * standard_error(0.25, WORDS));
    }
    for (size_t i = 0; i < 64; i++) {
        ck_share(counts[i / 16][i % 16] / (FRAMES * WORDS), 1.0 / 16, FRAMES * WORDS);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, the_sum_is_what_the_matched_filters_give, 2 * CASES, 5);
    tcase_add_loop_test(tests, the_vector_form_is_the_plain_sum_and_lies_within_the_bound, 0,
                        CASES);
    add_long_loop(tests, aligned_pulses_meet_only_their_own_filters, 5, 2);
    tcase_add_test(tests, a_delayed_half_sine_has_its_autocorrelation);
    tcase_add_test(tests, keyed_words_are_uniform_and_independent);
}
