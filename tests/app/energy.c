/* Consumed energy, and the causes of lost frames. */
#include "app/runs.h"
#include "support/periodic_link.h"

static const char *const causes[] = {"lost_noise", "lost_interference", "lost_busy", "lost_weak"};

START_TEST(each_scheme_has_its_rf_chains)
{
    static const struct {
        const char *radio;
        double chains;
    } schemes[] = {{"scheme: ssk", 1},
                   {"scheme: tosd", 1},
                   {"scheme: qam", 1},
                   {"scheme: alamouti", 2},
                   {"scheme: sm", 1},
                   {"scheme: gssk, nt: 6, active: 3", 3},
                   {"scheme: qsm", 1},
                   {"scheme: vblast, nt: 3", 3},
                   {"scheme: codebook, codebook: [[1, 0, 0], [0, 1, 1]]", 2}};
    write_file("s.yaml",
               text_of("duration: 50ms\nmac: {retries: 0}\nradio: {%s}\n" STAR, schemes[_i].radio));
    const table summary = csv("ssksim run s.yaml --format csv");
    /* Both shares grow with the airtime: 48 mW a chain, against 1 mW at 35 %. */
    ck_near(table_number(&summary, 0, "tx_chain_energy_share") /
                table_number(&summary, 0, "amplifier_energy_share"),
            schemes[_i].chains * 48 * 0.35, 1e-6);
}
END_TEST

START_TEST(only_a_radio_that_nothing_is_sent_to_sleeps)
{
    write_file("s.yaml", "duration: 1s\nradio: {power: {base: 1W, sleep: 0W}}\n"
                         "nodes: [{name: a}, {name: b, position: [9, 0]}, {name: c, position: [18, "
                         "0]}, {name: idle}]\n"
                         "flows: [{from: a, to: c, via: [b], rate: 10/s}]\n");
    shell_ok("ssksim run s.yaml --out o");
    const table nodes = table_read("o/nodes.csv");
    ck_that(table_number(&nodes, 0, "consumed_energy_j") < 0.05);
    ck_near(table_number(&nodes, 1, "consumed_energy_j"), 1.124, 0.002);
    ck_near(table_number(&nodes, 2, "consumed_energy_j"), 1.124, 0.002);
    ck_that(table_number(&nodes, 3, "consumed_energy_j") == 0);
    shell_ok("ssksim run s.yaml --out o --set radio.power.sleep=none");
    const table awake = table_read("o/nodes.csv");
    ck_near(table_number(&awake, 3, "consumed_energy_j"), 1.124, 1e-9);
    const table flows = table_read("o/flows.csv");
    ck_that(table_is(&flows, 0, "consumed_energy_per_bit_j", ""));
}
END_TEST

/* In each case, the first flow's frames are all lost for one cause. */
START_TEST(a_lost_frame_has_its_cause)
{
    static const char *const losses[] = {"a,b,110\nc,d,60\n", "a,b,110\nc,b,115\nc,d,60\n",
                                         "a,b,90\nc,b,60\nc,d,60\n", "a,b,125\nc,d,60\n"};
    write_file("losses.csv", text_of("from,to,loss\n%s", losses[_i]));
    write_file("s.yaml", "duration: 200ms\nmac: {type: aloha, retries: 0}\n"
                         "channel: {path_loss: {model: table, file: losses.csv}}\n"
                         "nodes: [{name: a}, {name: b}, {name: c}, {name: d}]\n"
                         "flows: [{from: a, to: b, traffic: periodic, rate: 100/s, phase: 1.1ms},\n"
                         "        {from: c, to: d, traffic: periodic, rate: 100/s, phase: 1ms}]\n");
    shell_ok("ssksim run s.yaml --out o");
    const table flows = table_read("o/flows.csv");
    const table nodes = table_read("o/nodes.csv");
    for (int cause = 0; cause < 4; cause++) {
        ck_that(table_number(&flows, 0, causes[cause]) == (cause == _i ? 20 : 0));
        ck_that(table_number(&nodes, 0, causes[cause]) == (cause == _i ? 20 : 0));
    }
}
END_TEST

START_TEST(the_causes_add_up_to_the_frames_lost)
{
    write_file("s.yaml", text_of("duration: 1s\nreplications: 2\nmac: {type: aloha}\n"
                                 "nodes: [{name: hub, position: [100, 100]}, {name: s, count: 11, "
                                 "layout: {type: random, width: 500m, height: 200m}}]\n"
                                 "flows: [{from: s, to: %s, rate: 20/s}]\n",
                                 _i ? "broadcast" : "hub"));
    const table summary = csv("ssksim run s.yaml --format csv");
    double lost = 0;
    for (size_t cause = 0; cause < 4; cause++) {
        ck_that(table_number(&summary, 0, causes[cause]) > 0);
        lost += table_number(&summary, 0, causes[cause]);
    }
    const double addressees = table_number(&summary, 0, "frames") * (_i ? 11 : 1);
    ck_near(lost, addressees * table_number(&summary, 0, "frame_error_rate"), 1e-3);
}
END_TEST

START_TEST(consumed_energy_is_the_sum_by_hand)
{
    expect_energy_by_hand("", _i, 40);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, consumed_energy_is_the_sum_by_hand, 0, 2);
    tcase_add_loop_test(tests, each_scheme_has_its_rf_chains, 0, 9);
    tcase_add_test(tests, only_a_radio_that_nothing_is_sent_to_sleeps);
    tcase_add_loop_test(tests, a_lost_frame_has_its_cause, 0, 4);
    tcase_add_loop_test(tests, the_causes_add_up_to_the_frames_lost, 0, 2);
}
