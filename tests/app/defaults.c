/* A scenario that says little gets the physical answer. */
#include "app/runs.h"

#define BLOCK_FADING " --set channel.fading.doppler=none"

static table run(const char *scenario, const char *options)
{
    write_file("s.yaml", scenario);
    return csv("ssksim run s.yaml --out o --format csv %s", options);
}

static double figure(const char *scenario, const char *options, const char *column)
{
    const table rows = run(scenario, options);
    return table_number(&rows, 0, column);
}

/* Frames lie several Doppler cycles apart, so their fates are independent. */
START_TEST(frames_are_lost_as_the_speeds_say)
{
    const table rows = REFERENCE("speeds.csv");
#define CELL(column) table_text(&rows, _i, column)
    const table run_rows =
        run(text_of("duration: 8000s\nmac: {type: aloha, retries: 0, header: 0}\n"
                    "radio: {scheme: %s, %s: %s, nr: %s, pilots: %s, frequency: %s}\n"
                    "channel: {path_loss: {model: fixed, snr: %s}}\n"
                    "nodes: [{name: a, mobility: {model: velocity, velocity: [%s, 0]}},\n"
                    "        {name: b, mobility: {model: velocity, velocity: [%s, 0]}}]\n"
                    "flows: [{from: a, to: b, traffic: periodic, rate: 2/s, size: %s}]\n",
                    CELL("scheme"), *CELL("order") ? "order" : "nt",
                    *CELL("order") ? CELL("order") : CELL("nt"), CELL("nr"), CELL("pilots"),
                    CELL("frequency_hz"), CELL("snr"), CELL("sender_speed"), CELL("receiver_speed"),
                    CELL("bytes")),
            "");
    const double expected = table_number(&rows, _i, "frame_error_rate");
    const double error = hypot(table_number(&rows, _i, "stderr"), standard_error(expected, 16000));
    ck_near(table_number(&run_rows, 0, "frame_error_rate"), expected, 4 * error + 0.03 * expected);
}
END_TEST

/* The example leaves its arrivals' Doppler at zero, and sends the frames of the table's first row.
 */
START_TEST(a_host_of_ones_own_gets_the_same_channel)
{
    const table rows = REFERENCE("speeds.csv");
    const double lost = strtod(shell_ok(BUILD_DIR "/examples/example.host %d", _i), NULL);
    ck_share(lost / 4000, table_number(&rows, 0, "frame_error_rate"), 4000);
}
END_TEST

#define BPSK_LINK                                                                                  \
    "duration: 8000s\nradio: {scheme: qam, order: 2, nr: 1, pilots: perfect}\n"                    \
    "channel: {path_loss: {model: fixed, snr: 20dB}}\nnodes: [{name: a}, {name: b}]\n"             \
    "mac: {type: aloha, header: 0, backoff: {min: 1, max: 1}}\n"                                   \
    "flows: [{from: a, to: b, traffic: periodic, rate: 2/s, size: 4B}]\n"

/* Four attempts take 0.4 ms, in which nodes at rest keep their fade. A packet is then lost with the
 * mean of PER(SNR)^4 over the exponential law of the SNR, and not with the mean's fourth power. */
START_TEST(a_retry_meets_the_same_fade)
{
    double loss = 0;
    for (int step = 0; step < 20000; step++) {
        const double snr = (step + 0.5) / 1000;
        const double per = 1 - pow(1 - erfc(sqrt(snr)) / 2, 32);
        loss += pow(per, 4) * exp(-snr / 100) / 100 / 1000;
    }
    ck_share(1 - figure(BPSK_LINK, "", "delivery_ratio"), loss, 16000);
    ck_that(figure(BPSK_LINK, BLOCK_FADING, "delivery_ratio") > 0.9998);
}
END_TEST

#define AT_40_M                                                                                    \
    "duration: 1s\nnodes: [{name: a}, {name: b, position: [40, 0]}]\nflows: [{from: a, to: b}]\n"

/* Free space loses 32.45 dB + 20 log10(f / GHz) in the first metre, and the noise is -106.98 dBm.
 */
START_TEST(the_reference_loss_follows_the_frequency)
{
    write_file("s.yaml", AT_40_M);
    for (size_t row = 0; row < 4; row++) {
        const double reference_m = row % 2 ? 10 : 1;
        const double gigahertz = row < 2 ? 0.9 : 28;
        const table budget = csv("ssksim check s.yaml --format csv --set radio.frequency=%gGHz "
                                 "--set channel.path_loss.reference_distance=%g",
                                 gigahertz, reference_m);
        const double loss_db =
            32.45 + 20 * log10(gigahertz * reference_m) + 30 * log10(40 / reference_m);
        ck_near(table_number(&budget, 0, "snr_db"), 106.98 - loss_db, 0.02);
    }
}
END_TEST

#define RICIAN_LINK                                                                                \
    "duration: 1s\nchannel: {path_loss: {model: fixed, snr: 25dB},\n"                              \
    "          fading: {model: rician, rice_k: 1000}}\nmac: {retries: 0}\n"                        \
    "nodes: [{name: a}, {name: b, position: [30, 17.32]}]\nflows: [{from: a, to: b, rate: 100}]\n"

/* At 30 degrees the four antennas' phases lie a quarter turn apart; at broadside they are equal. */
START_TEST(rician_angles_follow_the_geometry_unless_one_is_given)
{
    ck_that(figure(RICIAN_LINK, "", "frame_error_rate") == 0);
    ck_that(figure(read_file("o/scenario.yaml"), "", "frame_error_rate") == 0);
    ck_that(figure(RICIAN_LINK, "--set channel.fading.departure_angle=0", "frame_error_rate") == 1);
    ck_that(figure(RICIAN_LINK, "--set nodes.b.position=[0,0]", "frame_error_rate") == 1);
}
END_TEST

/* After combining, the SNR is 6 dB. */
START_TEST(an_array_decodes_a_frame_that_is_weak_at_each_antenna)
{
    const char *scenario =
        text_of("duration: 2s\nradio: {scheme: qam, order: 2, nr: 16, code: conv, pilots: 16}\n"
                "channel: {path_loss: {model: fixed, snr: -6dB}}\nrouting: shortest-path\n"
                "nodes: [{name: a}, {name: b}]\nflows: [{from: a, to: %s, rate: 50/s}]\n",
                _i ? "broadcast" : "b");
    ck_that(figure(scenario, "", "delivery_ratio") > 0.97);
    ck_that(figure(scenario, "--set radio.lock_snr=-5dB", "delivery_ratio") == 0);
}
END_TEST

/* 40 senders, each 1 dB under the floor, add a fifth to the noise. */
START_TEST(far_senders_count_as_they_do_without_a_floor)
{
    const char *scenario =
        "duration: 4s\nwarmup: 0s\nmac: {type: aloha, retries: 0}\n"
        "channel: {fading: {doppler: none}}\n"
        "nodes: [{name: a, position: [50, 0]}, {name: b},\n"
        "        {name: x, count: 40, layout: {type: ring, radius: 850m}},\n"
        "        {name: y, count: 40, layout: {type: ring, radius: 860m}}]\n"
        "flows: [{from: a, to: b, rate: 1400/s}, {from: x, to: y, rate: 100/s, size: 1400B}]\n";
    double lost[2];
    for (int exact = 0; exact < 2; exact++) {
        run(scenario, exact ? "--set channel.interference_floor=none" : "");
        const table flows = table_read("o/flows.csv");
        lost[exact] = table_number(&flows, 0, "frame_error_rate");
    }
    ck_share(lost[0], lost[1], 5500);
}
END_TEST

START_TEST(modes_adapt_unless_told_not_to)
{
    const char *scenario =
        "duration: 1s\nradio: {modes: [{name: slow, code: conv}, {name: fast, scheme: qam}]}\n"
        "nodes: [{name: a}, {name: b, position: [10, 0]}]\n"
        "flows: [{from: a, to: b, traffic: saturated}]\n";
    for (int told = 0; told < 2; told++) {
        run(scenario, told ? "--set radio.adaptation=none" : "");
        const table modes = table_read("o/modes.csv");
        ck_that(modes.rows == 1 && table_is(&modes, 0, "mode", told ? "slow" : "fast"));
    }
}
END_TEST

/* The faster mode loses a third of its frames, but all in the fades. Were its attempts independent,
 * their backoffs would make it the worse one. */
START_TEST(ideal_adaptation_knows_that_a_fade_outlasts_the_retries)
{
    const table rows =
        run("duration: 10s\nchannel: {path_loss: {model: fixed, snr: 10dB}}\n"
            "radio: {modes: [{name: slow, code: conv, pilots: 4},\n"
            "                {name: fast, scheme: sm, code: conv, code_rate: 3/4}]}\n"
            "nodes: [{name: a}, {name: b}]\nflows: [{from: a, to: b, traffic: saturated}]\n"
            "sweep: {radio.adaptation: [ideal, none]}\n",
            "");
    ck_that(table_number(&rows, 0, "goodput_bps") > 1.1 * table_number(&rows, 1, "goodput_bps"));
}
END_TEST

/* Without fading or errors, a node delivers if it stands within 10 m, as a quarter of them do. */
START_TEST(each_replication_draws_its_layout)
{
    const char *scenario =
        "duration: 1s\nreplications: 400\nmac: {retries: 0}\n"
        "radio: {scheme: qam, lock_snr: 36.975dB}\n"
        "channel: {fading: none, path_loss: {reference_loss: 40dB}}\n"
        "nodes: [{name: sink}, {name: s, count: 1, layout: {type: random, radius: 20m}}]\n"
        "flows: [{from: s, to: sink, traffic: periodic, rate: 1/s, phase: 0s}]\n"
        "sweep: {radio.pilots: [1, 2]}\n";
    const table rows = run(scenario, "");
    ck_share(table_number(&rows, 0, "delivery_ratio"), 0.25, 400);
    ck_that(table_number(&rows, 0, "delivered") == table_number(&rows, 1, "delivered"));
    const double fixed = figure(scenario, "--set redraw_layout=false", "delivery_ratio");
    ck_that(fixed == 0 || fixed == 1);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, frames_are_lost_as_the_speeds_say, 4, 2);
    tcase_add_loop_test(tests, a_host_of_ones_own_gets_the_same_channel, 1, 4);
    tcase_add_test(tests, a_retry_meets_the_same_fade);
    tcase_add_test(tests, the_reference_loss_follows_the_frequency);
    tcase_add_test(tests, rician_angles_follow_the_geometry_unless_one_is_given);
    tcase_add_loop_test(tests, an_array_decodes_a_frame_that_is_weak_at_each_antenna, 0, 2);
    add_long_loop(tests, far_senders_count_as_they_do_without_a_floor, 1, 1);
    tcase_add_test(tests, modes_adapt_unless_told_not_to);
    tcase_add_test(tests, ideal_adaptation_knows_that_a_fade_outlasts_the_retries);
    tcase_add_test(tests, each_replication_draws_its_layout);
}
