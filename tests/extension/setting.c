/* The new setting gives a receiver more antennas than nr says. So nr = 1 with one extra antenna
 * must give what nr = 2 does, wherever a user can say so. */
#include "extension/setting.h"

#include "support/test.h"

#define OUT_OF_RANGE "must be a whole number from 0 to 8, not 9"

const char *add_the_setting(void)
{
    write_file("row", "    ROW(size_t, extra_antennas, \"extra_antennas\", \"0\", "
                      "\"Receive antennas beside nr\", RANGE(NONE, 0, 8), .of_receiver = true, "
                      ".needs = SSK_NEEDS_RECEIVER) \\\n");
    shell_ok("sed -i '/define SSK_RADIO_SETTINGS/r row' source/models/include/ssk/models/radio.h");
    shell_ok("sed -i 's/\\.nr = config->nr,/.nr = config->nr + config->extra_antennas,/' "
             "source/models/src/radio/config.c");

    /* Two of the examples, unchanged, stand for a user's programs. */
    shell_ok(
        "echo 'add_executable(udp_link examples/udp_link.cc)\n"
        "target_link_libraries(udp_link PRIVATE ssk::ns3)' >> source/adapters/ns3/CMakeLists.txt");
    shell_ok("echo 'add_executable(datagrams examples/datagrams.c)\n"
             "target_link_libraries(datagrams PRIVATE ssk::simgrid)' "
             ">> source/adapters/simgrid/CMakeLists.txt");
    return text_of("%s %s", HAS_NS3 ? "udp_link" : "", HAS_SIMGRID ? "datagrams" : "");
}

static void expect_refusal(const char *command, const char *words)
{
    const shell_result result = shell("%s", command);
    ck_that(result.status != 0);
    ck_contains(result.err, words);
}

static void use_on_a_link(void)
{
    const table rates = table_parse(shell_ok(
        PROGRAM
        " link --nr 1,2 --extra-antennas 0,1 --snr 18 --bytes 16 --packets 500 --format csv"));
    ck_that(rates.rows == 4 && table_is(&rates, 1, "nr", "1") &&
            table_is(&rates, 1, "extra_antennas", "1"));
    ck_that(table_number(&rates, 1, "bit_errors") == table_number(&rates, 2, "bit_errors"));
    ck_that(table_number(&rates, 0, "per") > 2 * table_number(&rates, 1, "per"));
    expect_refusal(PROGRAM " link --extra-antennas 9 --snr 9", "--extra-antennas: " OUT_OF_RANGE);
}

/* The second node differs from the first in nothing else, and yet must not share its link. */
static void use_in_a_scenario(void)
{
    write_file("extra.yaml",
               "duration: 0.1s\nwarmup: 0s\nradio: {nr: 1, lock_snr: 0dB}\n"
               "channel: {path_loss: {model: fixed, snr: 18dB}, fading: {doppler: none}}\n"
               "mac: {type: tdma, retries: 0}\nnodes: [{name: a}, {name: b}]\n"
               "flows: [{from: a, to: b, traffic: saturated, size: 16B}]\n");
    const table rows = table_parse(shell_ok(
        PROGRAM " run extra.yaml --out grid --format csv --set 'sweep={nodes.b.radio.nr: [1, 2], "
                "nodes.b.radio.extra_antennas: [0, 1]}'"));
    ck_that(rows.rows == 4);
    const double rate = table_number(&rows, 1, "frame_error_rate");
    ck_that(rate > 0 && rate == table_number(&rows, 2, "frame_error_rate"));
    ck_that(table_number(&rows, 0, "frame_error_rate") > 2 * rate);

    expect_refusal(PROGRAM " check extra.yaml --set radio.extra_antennas=9",
                   "radio.extra_antennas: " OUT_OF_RANGE);
    ck_contains(shell(PROGRAM " check extra.yaml --set nodes.a.radio.extra_antennas=1").err,
                "extra_antennas: not used, as the node never receives");
    shell_ok(PROGRAM " run extra.yaml --out one --set radio.extra_antennas=3");
    ck_contains(read_file("one/report.html"), "extra_antennas set to 3");
}

static void find_in_the_manual(void)
{
    ck_contains(shell_ok(PROGRAM " manual keys"),
                "| `extra_antennas` | 0 to 8 | `0` | Receive antennas beside nr |");
    ck_contains(shell_ok(PROGRAM " schema"), "Receive antennas beside nr (default 0)");
    ck_contains(shell_ok(PROGRAM " link --help"), "--extra-antennas LIST");
}

static const char *udp_link(int nr, int extra)
{
    return text_of("build/adapters/ns3/udp_link --distance=60 --ns3::SskNetDevice::LockSnr=-5 "
                   "--ns3::SskNetDevice::Nr=%d --ns3::SskNetDevice::ExtraAntennas=%d",
                   nr, extra);
}

static const char *datagrams(int nr, int extra)
{
    shell_ok("sed '/ssk.radio.nr/d; /ssk.payload/a <prop id=\"ssk/radio.lock_snr\" value=\"-5\"/>"
             "<prop id=\"ssk/radio.nr\" value=\"%d\"/>"
             "<prop id=\"ssk/radio.extra_antennas\" value=\"%d\"/>' "
             "source/adapters/simgrid/examples/sensors.xml > sensors.xml",
             nr, extra);
    return "build/adapters/simgrid/datagrams sensors.xml";
}

/* Each program's output starts with the number of packets that arrived. */
static void use_in_an_engine(const char *(*command)(int nr, int extra))
{
    const long with_one = strtol(shell_ok("%s", command(1, 0)), NULL, 10);
    const long with_extra = strtol(shell_ok("%s", command(1, 1)), NULL, 10);
    ck_that(with_extra > with_one);
    ck_that(with_extra == strtol(shell_ok("%s", command(2, 0)), NULL, 10));
    expect_refusal(command(1, 9), OUT_OF_RANGE);
}

void use_the_setting(void)
{
    use_on_a_link();
    use_in_a_scenario();
    find_in_the_manual();
    if (HAS_NS3) {
        use_in_an_engine(udp_link);
    }
    if (HAS_SIMGRID) {
        use_in_an_engine(datagrams);
    }
}
