/* Each claim and table of docs/findings.md, against the tables in results/studies. */
#include "support/test.h"

#include <stdio.h>

#define STUDY(name) table_read(SOURCE_DIR "/results/studies/" name ".csv")

typedef struct estimate {
    double value;
    double half_width;
} estimate;

static bool leads(estimate first, estimate second)
{
    return first.value - first.half_width > second.value + second.half_width;
}

/* Whether a row meets each condition of a list such as "nr=2,scheme=ssk". */
static bool row_meets(const table *study, size_t row, const char *conditions)
{
    for (const char *at = conditions; *at; at += *at == ',') {
        char column[64];
        char wanted[64];
        const int name_length = (int)strcspn(at, "=");
        const int length = (int)strcspn(at, ",");
        snprintf(column, sizeof column, "%.*s", name_length, at);
        snprintf(wanted, sizeof wanted, "%.*s", length - name_length - 1, at + name_length + 1);
        if (!table_is(study, row, column, wanted)) {
            return false;
        }
        at += length;
    }
    return true;
}

static size_t row_where(const table *study, const char *conditions)
{
    size_t row = 0;
    while (row < study->rows && !row_meets(study, row, conditions)) {
        row++;
    }
    test_expect(row < study->rows, __FILE__, __LINE__, "no row has %s", conditions);
    return row;
}

static estimate figure(const table *study, const char *conditions, const char *column)
{
    const size_t row = row_where(study, conditions);
    return (estimate){table_number(study, row, column),
                      table_number(study, row, text_of("%s_ci95", column))};
}

static const char *in_words(estimate number, double unit, int decimals)
{
    return text_of("%.*f \u00b1 %.*f", decimals, number.value / unit, decimals,
                   number.half_width / unit);
}

static void expect_on_the_page(const char *words)
{
    ck_contains(read_file(SOURCE_DIR "/docs/findings.md"), words);
}

/* The SSK family comes first. */
static const char *const schemes[] = {"ssk", "tosd", "gssk",     "sm",    "qsm",
                                      "gsm", "qam",  "alamouti", "vblast"};
#define FAMILY_SIZE 6

static const char *still_link(int snr_db, int nr)
{
    return text_of("snr_db=%d,nr=%d,doppler_hz=0,sir_db=0", snr_db, nr);
}

/* More is better. A scheme that delivers nothing has no energy per bit. */
static estimate merit(const table *winners, const char *link, const char *criterion,
                      const char *scheme)
{
    const char *where = text_of("%s,criterion=%s,scheme=%s", link, criterion, scheme);
    if (strcmp(criterion, "energy") == 0) {
        const estimate joules = figure(winners, where, "consumed_energy_per_bit_j");
        const double bits = isnan(joules.value) ? 0 : 1 / joules.value;
        return (estimate){bits, isnan(joules.half_width) ? 0 : joules.half_width * bits * bits};
    }
    const estimate goodput = figure(winners, where, "goodput_bps");
    const double hertz = strcmp(criterion, "per_hertz") == 0
                             ? table_number(winners, row_where(winners, where), "bandwidth_hz")
                             : 1;
    return (estimate){goodput.value / hertz, goodput.half_width / hertz};
}

typedef struct contest {
    const char *winner; /* "a tie" unless it leads the best of the other side. */
    bool family_leads;
    double ratio;
} contest;

static contest contest_of(const table *winners, const char *link, const char *criterion)
{
    estimate best[2] = {{-1, 0}, {-1, 0}};
    const char *names[2] = {NULL, NULL};
    for (size_t i = 0; i < SSK_COUNT(schemes); i++) {
        const estimate own = merit(winners, link, criterion, schemes[i]);
        const bool is_family = i < FAMILY_SIZE;
        if (own.value > best[is_family].value) {
            best[is_family] = own;
            names[is_family] = schemes[i];
        }
    }
    const bool side = best[true].value > best[false].value;
    const bool is_clear = leads(best[side], best[!side]);
    return (contest){is_clear ? names[side] : "a tie", is_clear && side,
                     best[side].value / best[!side].value};
}

static bool wins(const table *winners, const char *link, const char *criterion, const char *scheme)
{
    return strcmp(contest_of(winners, link, criterion).winner, scheme) == 0;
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
    }
    expect_on_the_page(line);
}
END_TEST

static const struct {
    const char *scenario;
    const char *point;
    const char *method;
    const char *name;
} abstractions[] = {
    {"abep-misleads", "", "abep", "abep"},
    {"sensor-star", "", "abep", "abep"},
    {"coded-link", "conv", "abep", "abep"},
    {"coded-link", "conv", "miesm", "miesm"},
    {"interference", "30 m", "block-gaussian", "gaussian"},
    {"pilot-contamination", "1", "block-gaussian", "gaussian"},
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
    ck_that(leads(lost, truly_lost));
    expect_on_the_page(text_of("| %s | `%s` | %s %% | %s | %s |", abstractions[_i].scenario,
                               abstractions[_i].name,
                               in_words(figure(&study, method, "goodput_bps_diff"), one_percent, 1),
                               in_words(lost, 0.01, 2), in_words(truly_lost, 0.01, 2)));

    const estimate block = figure(&study, text_of("%s,method=block", point), "goodput_bps_diff");
    ck_that(fabs(block.value) + block.half_width < one_percent);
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

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_map_of_winners_is_as_told, 0, 4);
    tcase_add_loop_test(tests, tosd_bears_a_neighbour_and_doppler, 0, 4);
    tcase_add_loop_test(tests, plain_ssk_needs_receive_antennas, 0, 4);
    tcase_add_test(tests, the_leads_end_where_told);
    tcase_add_test(tests, a_link_needs_the_pilots_in_the_table);
    tcase_add_test(tests, a_busy_star_needs_pilots_by_its_snr_and_a_quiet_one_affords_many);
    tcase_add_loop_test(tests, doppler_shortens_the_block, 0, 2);
    tcase_add_loop_test(tests, each_abstraction_errs_as_told_and_block_does_not, 0,
                        SSK_COUNT(abstractions));
    tcase_add_test(tests, noise_in_place_of_interference_misleads_the_choice_of_pilots);
}
