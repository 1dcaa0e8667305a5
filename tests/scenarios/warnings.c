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

static const char *weak_neighbour(int pilot_ratio)
{
    return text_of("duration: 1s\nradio: {pilot_ratio: %d}\n"
                   "channel: {path_loss: {model: table, file: l.csv}}\n"
                   "nodes: [{name: n, count: 4}]\n"
                   "flows: [{from: n0, to: n1, traffic: saturated}, "
                   "{from: n2, to: n3, traffic: saturated}]\n",
                   pilot_ratio);
}

/* The neighbour's data arrive at under 1 % of the noise, and its pilots at a hundred times that. */
START_TEST(strong_pilots_below_the_floor_get_a_warning)
{
    const ssk_radio_config radio = ssk_radio_defaults();
    const double loss_db = radio.tx_power_dbm - ssk_radio_noise_dbm(&radio) + 21;
    write_file("l.csv", text_of("from,to,loss_dB\nn0,n1,70\nn2,n3,70\nn2,n1,%g\nn0,n3,%g\n",
                                loss_db, loss_db));
    ck_assert_str_eq(warnings_for(weak_neighbour(1)), "");
    ck_contains(warnings_for(weak_neighbour(100)), "interference_floor");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, ssk_on_the_senders_broadside_gets_a_warning);
    tcase_add_test(tests, strong_pilots_below_the_floor_get_a_warning);
}
