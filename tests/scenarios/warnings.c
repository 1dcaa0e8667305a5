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

void add_tests(TCase *tests)
{
    tcase_add_test(tests, ssk_on_the_senders_broadside_gets_a_warning);
}
