/* Warnings of a model that would give a plausible but misleading answer. */
#include "scenarios/inputs.h"

static const char *line_along_x(const char *scheme, const char *orientation)
{
    return text_of("duration: 1s\nradio: {scheme: %s}\n"
                   "channel: {fading: {model: rician, rice_k: 100, angles: geometry}}\n"
                   "nodes: [{name: a, orientation: %s}, {name: b, position: [20, 0]}]\n"
                   "flows: [{from: a, to: b, rate: 100/s}]\n",
                   scheme, orientation);
}

/* TOSD-SSK tells its antennas apart by their pulses. */
START_TEST(ssk_on_the_senders_broadside_gets_a_warning)
{
    ck_contains(warnings_for(line_along_x("ssk", "0deg")), "broadside");
    ck_assert_str_eq(warnings_for(line_along_x("ssk", "20deg")), "");
    ck_assert_str_eq(warnings_for(line_along_x("tosd", "0deg")), "");
}
END_TEST

static const char *abep_at(const char *speed)
{
    return warnings_for(text_of(
        "duration: 1s\nradio: {fidelity: abep}\nchannel: {path_loss: {model: fixed, snr: 20dB}}\n"
        "nodes: [{name: a, mobility: {model: velocity, velocity: [%s, 0]}}, {name: b}]\n"
        "flows: [{from: a, to: b}]\n",
        speed));
}

START_TEST(abep_says_where_it_misses_the_doppler_shift)
{
    ck_contains(abep_at("30m/s"), "leaves doppler out");
    ck_that(!strstr(abep_at("1m/s"), "doppler"));
}
END_TEST

START_TEST(a_channel_that_is_not_what_it_seems_gets_a_warning)
{
    ck_contains(warnings_for("radio: {symbol_rate: 1kHz}\n" SMALLEST), "outdates the estimate");
    ck_assert_str_eq(
        warnings_for("radio: {symbol_rate: 1kHz, block_symbols: 2, nt: 2, pilots: 1}\n" SMALLEST),
        "");
    ck_contains(
        warnings_for(
            "duration: 1s\nchannel: {fading: {model: nakagami, nakagami_m: 1}}\n"
            "nodes: [{name: a, mobility: {model: velocity, velocity: [30, 0]}}, {name: b}]\n"
            "flows: [{from: a, to: b}]\n"),
        "no Doppler spectrum");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_channel_that_is_not_what_it_seems_gets_a_warning);
    tcase_add_test(tests, abep_says_where_it_misses_the_doppler_shift);
    tcase_add_test(tests, ssk_on_the_senders_broadside_gets_a_warning);
}
