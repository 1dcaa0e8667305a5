/* Each study of docs/evidence.md: its claims hold in the tables of results/, and a sample of those
 * tables' rows comes out again when it is simulated with another seed. */
#include "app/runs.h"
#include "app/study_tables.h"

static const char *in_words(estimate number, double unit, int decimals)
{
    return text_of("%.*f \u00b1 %.*f", decimals, number.value / unit, decimals,
                   number.half_width / unit);
}

static void expect_on_the_page(const char *words)
{
    ck_contains(on_one_line(SOURCE_DIR "/docs/evidence.md"), words);
}

#define RERUN "ssksim run --seed 11 --set replications=10 --format csv "
#define STUDY_SOURCE SOURCE_DIR "/results/source/"

/* Within 4 standard errors of their difference, which must be under a quarter of the figure. */
static void expect_alike(estimate tabled, estimate fresh)
{
    const double tolerance = 4 * hypot(tabled.half_width, fresh.half_width) / 1.96;
    ck_near(fresh.value, tabled.value, tolerance);
    ck_that(tolerance < tabled.value / 4);
}

static void expect_goodput_alike(const table *study, const char *where, const table *fresh,
                                 const char *fresh_where)
{
    expect_alike(figure(study, where, "goodput_bps"), figure(fresh, fresh_where, "goodput_bps"));
}

START_TEST(the_map_of_winners_is_as_told)
{
    const table winners = STUDY("winners");
    const int nr = 1 << _i;
    for (int snr = 0; snr <= 25; snr += 5) {
        const char *link = still_link(snr, nr);
        const bool is_for_tosd =
            (nr == 1 && snr >= 10) || (nr == 2 && snr >= 5 && snr <= 15) || (nr == 4 && snr == 5);
        ck_that(wins(&winners, link, "goodput", "tosd") == is_for_tosd);
        const size_t tosd = row_where(&winners, text_of("%s,criterion=goodput,scheme=tosd", link));
        const size_t qam = row_where(&winners, text_of("%s,scheme=qam", link));
        ck_that(!is_for_tosd || (table_number(&winners, tosd, "nt") >= 32 &&
                                 table_number(&winners, tosd, "bandwidth_hz") >
                                     13 * table_number(&winners, qam, "bandwidth_hz")));

        const contest per_hertz = contest_of(&winners, link, "per_hertz");
        const bool is_for_gsm = nr == 8 && snr == 10;
        ck_that(strcmp(per_hertz.winner, "tosd") != 0);
        ck_that(nr > 1 || strcmp(per_hertz.winner, "alamouti") == 0);
        ck_that((per_hertz.family_leads && per_hertz.ratio > 1.05) == is_for_gsm);
        ck_that(!is_for_gsm || strcmp(per_hertz.winner, "gsm") == 0);

        const bool has_one_chain =
            wins(&winners, link, "energy", "tosd") || wins(&winners, link, "energy", "qsm");
        const contest energy = contest_of(&winners, link, "energy");
        ck_that(snr < 10 || snr > 20 || (has_one_chain && energy.ratio > 1.05));
        ck_that(snr > 0 || nr > 2 || (!energy.family_leads && energy.ratio > 1.05));
    }
}
END_TEST

START_TEST(tosd_bears_a_neighbour_and_doppler)
{
    const table winners = STUDY("winners");
    const int nr = 1 << _i;
    const char *disturbed = text_of("snr_db=15,nr=%d,sir_db=5", nr);
    ck_that(wins(&winners, disturbed, "goodput", "tosd"));
    ck_that(!wins(&winners, disturbed, "per_hertz", "tosd"));
    const char *moving = text_of("snr_db=15,nr=%d,doppler_hz=1000", nr);
    ck_that(wins(&winners, moving, "goodput", "tosd") == (nr <= 2));
    row_where(&winners, text_of("%s,criterion=goodput,scheme=tosd,pilots=0", moving));
}
END_TEST

START_TEST(plain_ssk_needs_receive_antennas)
{
    const table winners = STUDY("winners");
    const int nr = 1 << _i;
    const char *link = still_link(10, nr);
    const estimate ssk = merit(&winners, link, "goodput", "ssk");
    const estimate qam = merit(&winners, link, "goodput", "qam");
    const estimate alamouti = merit(&winners, link, "goodput", "alamouti");
    const estimate vblast = merit(&winners, link, "goodput", "vblast");
    ck_that(nr > 1 || (leads(qam, ssk) && leads(alamouti, ssk)));
    ck_that((leads(ssk, qam) && leads(ssk, alamouti)) == (nr == 4));
    /* 1024 bits take 171 symbols and 64 pilots. */
    ck_that(nr < 8 || ssk.value > 0.98 * 1e6 * 1024 / (171 + 64));
    ck_that(leads(vblast, ssk));
    expect_on_the_page(text_of("| %d | %s | %s | %s | %s |", nr, in_words(ssk, 1e6, 3),
                               in_words(qam, 1e6, 3), in_words(alamouti, 1e6, 3),
                               in_words(vblast, 1e6, 3)));
}
END_TEST

/* The leaders and runners-up of the claims above. */
static const char *const winner_samples[] = {
    "snr_db=10,nr=4,scheme=ssk",      "snr_db=10,nr=4,scheme=qam",
    "snr_db=10,nr=4,scheme=alamouti", "snr_db=10,nr=4,scheme=vblast",
    "snr_db=10,nr=8,scheme=gsm",      "snr_db=15,nr=1,scheme=tosd",
    "snr_db=20,nr=2,scheme=qsm",      "doppler_hz=1000,nr=2,scheme=sm",
};

/* The radio of a row of winners.csv, and 300 of its frames, as options. */
static const char *options_of_winner(const table *winners, size_t row)
{
    const char *const keys[] = {"scheme", "nr",        "nt",        "order",        "code",
                                "pilots", "code_rate", "estimator", "block_symbols"};
    const char *options = "";
    for (size_t i = 0; i < SSK_COUNT(keys); i++) {
        const char *value = table_text(winners, row, keys[i]);
        if (*value && strcmp(value, "0") != 0) {
            options = text_of("%s --set radio.%s=%s", options, keys[i], value);
        }
    }
    const double doppler_hz = table_number(winners, row, "doppler_hz");
    return text_of("%s --set channel.path_loss.snr=%s --set channel.fading.doppler=%s "
                   "--set duration=%.6f%s",
                   options, table_text(winners, row, "snr_db"),
                   doppler_hz > 0 ? text_of("%g", doppler_hz) : "none",
                   300 * 1024 / table_number(winners, row, "goodput_bps"),
                   table_is(winners, row, "pilots", "0") ? " --set radio.pilots=none" : "");
}

START_TEST(a_winners_row_comes_out_again)
{
    const table winners = STUDY("winners");
    const char *where = text_of("%s,criterion=goodput", winner_samples[_i]);
    const table fresh = csv(RERUN STUDY_SOURCE "limits.yaml %s",
                            options_of_winner(&winners, row_where(&winners, where)));
    expect_goodput_alike(&winners, where, &fresh, "");
    expect_alike(figure(&winners, where, "consumed_energy_per_bit_j"),
                 figure(&fresh, "", "consumed_energy_per_bit_j"));
    ck_near(table_number(&fresh, 0, "bandwidth_hz") /
                table_number(&winners, row_where(&winners, where), "bandwidth_hz"),
            1, 1e-4);
}
END_TEST

START_TEST(the_leads_end_where_told)
{
    const table winners = STUDY("winners");
    const table limits = STUDY("limits");
    const char *tosd = text_of("%s,criterion=goodput,scheme=tosd", still_link(15, 1));
    const char *alamouti = "case=equal band";
    expect_on_the_page(text_of("Alamouti carries %.1f Mb/s against its %.1f",
                               figure(&limits, alamouti, "goodput_bps").value / 1e6,
                               figure(&winners, tosd, "goodput_bps").value / 1e6));
    ck_near(table_number(&limits, row_where(&limits, alamouti), "bandwidth_hz") /
                table_number(&winners, row_where(&winners, tosd), "bandwidth_hz"),
            1, 0.01);
    ck_near(figure(&limits, alamouti, "consumed_energy_per_bit_j").value /
                figure(&winners, tosd, "consumed_energy_per_bit_j").value,
            0.5, 0.05);
    ck_that(leads(figure(&limits, "case=six streams", "goodput_bps"),
                  merit(&winners, still_link(10, 8), "goodput", "gsm")));
    ck_that(leads(figure(&limits, "case=correlated,scheme=qam", "goodput_bps"),
                  figure(&limits, "case=correlated,scheme=ssk", "goodput_bps")));
    ck_that(leads(figure(&limits, "case=rician,scheme=qam", "goodput_bps"),
                  figure(&limits, "case=rician,scheme=ssk", "goodput_bps")));

    const table fresh = csv(RERUN STUDY_SOURCE "equal-band.yaml");
    expect_goodput_alike(&limits, alamouti, &fresh, "");
}
END_TEST

static double recommended_pilots(const table *pilots, const char *where)
{
    return table_number(pilots, row_where(pilots, text_of("%s,recommended=1", where)), "pilots");
}

START_TEST(a_link_needs_the_pilots_in_the_table)
{
    const table pilots = STUDY("pilots");
    const char *const links[] = {"SSK 4",  "SSK 16", "SSK 16 with LDPC 3/4", "SSK 16 data-aided",
                                 "16-QAM", "64-QAM"};
    double at_15_db[SSK_COUNT(links)];
    for (size_t i = 0; i < SSK_COUNT(links); i++) {
        const char *line = text_of("| %s |", links[i]);
        for (int snr = 10; snr <= 30; snr += 5) {
            const char *where = text_of("case=%s,snr_db=%d", links[i], snr);
            const double count = recommended_pilots(&pilots, where);
            const char *row = text_of("%s,recommended=1", where);
            const bool works = figure(&pilots, row, "goodput_bps").value >= 10e3;
            line = text_of("%s %s |", line, works ? text_of("%g", count) : "\u2013");
            ck_that(snr < 25 || count == 1 || strcmp(links[i], "64-QAM") == 0);
        }
        at_15_db[i] = recommended_pilots(&pilots, text_of("case=%s,snr_db=15", links[i]));
        expect_on_the_page(line);
    }
    ck_that(at_15_db[2] < at_15_db[1] / 2 && at_15_db[3] < at_15_db[1] / 2);
    const estimate one = figure(&pilots, "case=64-QAM,snr_db=25,pilots=1", "goodput_bps");
    const estimate best = figure(&pilots, "case=64-QAM,snr_db=25,best=1", "goodput_bps");
    expect_on_the_page(text_of("costs 64-QAM %.0f %%", 100 * (1 - one.value / best.value)));

    const table fresh =
        csv(RERUN STUDY_SOURCE "pilots-link.yaml --set channel.path_loss.snr=20 "
                               "--set duration=0.15s --set 'sweep.radio.pilots=[1, 4]'");
    ck_that(fresh.rows == 2 * SSK_COUNT(links));
    for (size_t row = 0; row < fresh.rows; row++) {
        const char *link = table_text(&fresh, row, "case");
        const char *count = table_text(&fresh, row, "radio.pilots");
        expect_goodput_alike(&pilots, text_of("case=%s,snr_db=20,pilots=%s", link, count), &fresh,
                             text_of("case=%s,radio.pilots=%s", link, count));
    }
}
END_TEST

START_TEST(a_busy_star_needs_pilots_by_its_snr_and_a_quiet_one_affords_many)
{
    const table pilots = STUDY("pilots");
    const estimate best = figure(&pilots, "case=saturated,best=1", "goodput_bps");
    const estimate few = figure(&pilots, "case=saturated,pilots=1", "goodput_bps");
    const estimate many = figure(&pilots, "case=saturated,pilots=16", "goodput_bps");
    expect_on_the_page(text_of("needs %g at 15 dB, and %g at 10 dB",
                               recommended_pilots(&pilots, "case=saturated"),
                               recommended_pilots(&pilots, "case=saturated at 10 dB")));
    ck_that(leads(best, few) && leads(best, many));
    expect_on_the_page(text_of("1 loses %.0f %% of the goodput, and 16 lose %.0f %%",
                               100 * (1 - few.value / best.value),
                               100 * (1 - many.value / best.value)));

    row_where(&pilots, "case=light,pilots=16,tied=1");
    ck_that(leads(figure(&pilots, "case=light,pilots=16", "delay_mean_s"),
                  figure(&pilots, "case=light,pilots=4", "delay_mean_s")));

    const table fresh =
        csv(RERUN STUDY_SOURCE "pilots-star.yaml --set duration=1.5s --set radio.pilots=1");
    expect_goodput_alike(&pilots, "case=saturated,pilots=1", &fresh, "case=saturated");
}
END_TEST

START_TEST(doppler_shortens_the_block)
{
    const table pilots = STUDY("pilots");
    const char *receiver = _i ? "lmmse" : "ls";
    const int shifts_hz[] = {30, 300, 1000};
    const char *line = text_of("| `%s` |", receiver);
    const char *longer_block = NULL;
    for (size_t i = 0; i < SSK_COUNT(shifts_hz); i++) {
        const char *link = text_of("case=%s,doppler_hz=%d,pilots=1", receiver, shifts_hz[i]);
        const char *chosen = text_of("%s,recommended=1", link);
        const char *block = table_text(&pilots, row_where(&pilots, chosen), "block_symbols");
        line = text_of("%s %s: %s %% |", line, block,
                       in_words(figure(&pilots, chosen, "loss"), 0.01, 1));
        if (longer_block) {
            const char *unchanged = text_of("%s,block_symbols=%s", link, longer_block);
            ck_that(leads(figure(&pilots, chosen, "goodput_bps"),
                          figure(&pilots, unchanged, "goodput_bps")));
        }
        longer_block = block;

        const table fresh =
            csv(RERUN STUDY_SOURCE "pilots-doppler.yaml --set radio.pilots=1 "
                                   "--set radio.estimator=%s --set channel.fading.doppler=%d "
                                   "--set radio.block_symbols=%s",
                receiver, shifts_hz[i], block);
        expect_goodput_alike(&pilots, chosen, &fresh, "");
    }
    expect_on_the_page(line);
}
END_TEST

#define CODED_POINT "--set radio.code=conv --set radio.pilots=2"

static const struct {
    const char *scenario;
    const char *point;
    const char *method;
    const char *name;
    const char *options; /* What selects the point, and shortens its runs. */
} abstractions[] = {
    {"abep-misleads", "", "abep", "abep", ""},
    {"sensor-star", "", "abep", "abep", "--set radio.pilots=3 --set duration=3s"},
    {"coded-link", "conv", "abep", "abep", CODED_POINT},
    {"coded-link", "conv", "miesm", "miesm", CODED_POINT " --set replications=40"},
    {"interference", "30 m", "block-gaussian", "gaussian", ""},
    {"pilot-contamination", "1", "block-gaussian", "gaussian",
     "--set radio.pilots=1 --set radio.pilot_sequence=shared --set duration=0.3s"},
};

START_TEST(each_abstraction_errs_as_told_and_block_does_not)
{
    const table study = STUDY("abstractions");
    const char *point =
        text_of("scenario=%s,point=%s", abstractions[_i].scenario, abstractions[_i].point);
    const char *method = text_of("%s,method=%s", point, abstractions[_i].method);
    const char *reference = text_of("%s,verdict=reference", point);
    const double one_percent = figure(&study, reference, "goodput_bps").value / 100;
    const estimate lost = figure(&study, method, "frame_error_rate");
    const estimate truly_lost = figure(&study, reference, "frame_error_rate");
    /* `miesm` loses fewer, by too little for the short runs below to show. */
    const bool is_miesm = strcmp(abstractions[_i].name, "miesm") == 0;
    ck_that(is_miesm ? leads(truly_lost, lost) : leads(lost, truly_lost));
    expect_on_the_page(text_of("| %s | `%s` | %s %% | %s | %s |", abstractions[_i].scenario,
                               abstractions[_i].name,
                               in_words(figure(&study, method, "goodput_bps_diff"), one_percent, 1),
                               in_words(lost, 0.01, 2), in_words(truly_lost, 0.01, 2)));

    const estimate block = figure(&study, text_of("%s,method=block", point), "goodput_bps_diff");
    ck_that(fabs(block.value) + block.half_width < one_percent);

    const char *run = text_of(RERUN SOURCE_DIR "/scenarios/%s.yaml %s", abstractions[_i].scenario,
                              abstractions[_i].options);
    const bool is_gaussian = strcmp(abstractions[_i].name, "gaussian") == 0;
    const table abstracted = csv("%s --set radio.%s=%s", run,
                                 is_gaussian ? "interference" : "fidelity", abstractions[_i].name);
    const table exact = csv("%s", run);
    expect_alike(lost, figure(&abstracted, "", "frame_error_rate"));
    expect_goodput_alike(&study, reference, &exact, "");
    ck_that(is_miesm || leads(figure(&abstracted, "", "frame_error_rate"),
                              figure(&exact, "", "frame_error_rate")));
}
END_TEST

START_TEST(noise_in_place_of_interference_misleads_the_choice_of_pilots)
{
    const table study = STUDY("abstractions");
    ck_that(leads(figure(&study, "point=4,method=block-gaussian", "goodput_bps"),
                  figure(&study, "point=1,method=block-gaussian", "goodput_bps")));
    ck_that(leads(figure(&study, "point=1,method=waveform", "goodput_bps"),
                  figure(&study, "point=4,method=waveform", "goodput_bps")));
}
END_TEST

static int by_value(const void *first, const void *second)
{
    const double difference = *(const double *)first - *(const double *)second;
    return (difference > 0) - (difference < 0);
}

static const char *signed_db(double error_db)
{
    const char *sign = error_db < 0 ? "\u2212" : "+";
    return text_of("%s%.2f dB", error_db == 0 ? "" : sign, fabs(error_db));
}

START_TEST(miesm_errs_as_told)
{
    const table links = table_read(SOURCE_DIR "/results/miesm.csv");
    const char *code = _i < 2 ? "conv" : "ldpc";
    const double per = _i % 2 ? 0.01 : 0.1;
    const char *where = text_of("code=%s,per=%g", code, per);
    double *errors_db = test_keep(calloc(links.rows, sizeof *errors_db));
    size_t count = 0;
    size_t close = 0;
    for (size_t row = 0; row < links.rows; row++) {
        if (row_meets(&links, row, where)) {
            errors_db[count] = table_number(&links, row, "error_db");
            close += fabs(errors_db[count++]) <= 0.6;
        }
    }
    qsort(errors_db, count, sizeof *errors_db, by_value);
    expect_on_the_page(text_of("| `%s` | %g %% | %s | %s | %s | %zu of %zu |", code, 100 * per,
                               signed_db(errors_db[count / 2]), signed_db(errors_db[0]),
                               signed_db(errors_db[count - 1]), close, count));

    /* Each fidelity loses that share at its SNR. The table took as many packets. */
    const size_t row = row_where(&links, where);
    const double packets = _i % 2 ? 20000 : 5000;
    const char *const fidelities[] = {"symbol", "miesm"};
    for (size_t i = 0; i < SSK_COUNT(fidelities); i++) {
        const table fresh =
            csv("%s --fidelity %s --snr=%s --packets %g --seed 11 --format csv",
                table_text(&links, row, "command"), fidelities[i],
                table_text(&links, row, text_of("%s_snr_db", fidelities[i])), packets);
        ck_share(table_number(&fresh, 0, "per"), per, packets / 2);
    }
}
END_TEST

/* The paper's Table II has one row for each scheme, size, Nr, Np and target. */
START_TEST(the_papers_levels_are_as_close_as_told)
{
    const table printed = table_read(SOURCE_DIR "/results/paper/table2.csv");
    const table fresh = csv("ssksim required --scheme ssk,tosd,qam,alamouti --nt 2,4,8,16 --order "
                            "2,4,8,16 --mapping natural --nr 1,2,4 --pilots 1,3,10,perfect "
                            "--target 1e-2,1e-4 --format csv");
    double worst_db[2] = {0, 0};
    for (size_t row = 0; row < printed.rows; row++) {
        const char *scheme = table_text(&printed, row, "scheme");
        const bool is_qam = strcmp(scheme, "qam") == 0;
        const char *where =
            text_of("scheme=%s,%s=%d,nr=%s,pilots=%s,target=%s", scheme,
                    is_qam || strcmp(scheme, "alamouti") == 0 ? "order" : "nt",
                    1 << (int)table_number(&printed, row, "bits"), table_text(&printed, row, "nr"),
                    table_text(&printed, row, "pilots"), table_text(&printed, row, "target_abep"));
        const double ours_db = table_number(&fresh, row_where(&fresh, where), "em_n0_db");
        ck_near(ours_db, table_number(&printed, row, "ours_em_n0_db"), 1e-3);
        worst_db[is_qam] =
            fmax(worst_db[is_qam], fabs(ours_db - table_number(&printed, row, "printed_em_n0_db")));
    }
    expect_on_the_page(text_of("within %.2f dB, and for QAM within %.2f dB",
                               ceil(100 * worst_db[false]) / 100,
                               ceil(100 * worst_db[true]) / 100));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_map_of_winners_is_as_told, 0, 4);
    tcase_add_loop_test(tests, tosd_bears_a_neighbour_and_doppler, 0, 4);
    tcase_add_loop_test(tests, plain_ssk_needs_receive_antennas, 0, 4);
    add_long_loop(tests, a_winners_row_comes_out_again, SSK_COUNT(winner_samples), 4);
    tcase_add_test(tests, the_leads_end_where_told);
    tcase_add_test(tests, a_link_needs_the_pilots_in_the_table);
    tcase_add_test(tests, a_busy_star_needs_pilots_by_its_snr_and_a_quiet_one_affords_many);
    tcase_add_loop_test(tests, doppler_shortens_the_block, 0, 2);
    add_long_loop(tests, each_abstraction_errs_as_told_and_block_does_not, SSK_COUNT(abstractions),
                  3);
    tcase_add_test(tests, noise_in_place_of_interference_misleads_the_choice_of_pilots);
    add_long_loop(tests, miesm_errs_as_told, 4, 2);
    tcase_add_test(tests, the_papers_levels_are_as_close_as_told);
}
