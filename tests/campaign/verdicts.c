/* `compare` says "agrees" only when it could have seen a difference. */
#include "support/test.h"

#include "studies/equivalence.h"

#define RUNS 10
#define TOLERANCE 0.05

typedef struct method_runs {
    run_summary runs[RUNS];
} method_runs;

/* A run in which each frame is one packet. */
static run_summary run_losing(double lost, double frames)
{
    run_summary run = {0};
    run.figures.addressees = run.figures.of[SSK_OFFERED] = frames;
    run.figures.of[SSK_DELIVERED] = run.figures.of[SSK_GOODPUT_BPS] = frames - lost;
    run.figures.of[SSK_FRAME_ERROR_RATE] = lost / frames;
    return run;
}

static figure_comparison compare_runs(method_runs *method, method_runs *reference,
                                      ssk_figure figure)
{
    return compare_figure(&(campaign_variant){.replications = RUNS, .runs = method->runs},
                          &(campaign_variant){.replications = RUNS, .runs = reference->runs},
                          figure, TOLERANCE);
}

/* In every other run the method loses `spread` frames more, and in the rest as many fewer. The
 * half-width is then t s / sqrt(10) = 2.262 spread / 3 frames. */
static const struct {
    double frames;
    double lost_by_reference;
    double lost;
    double spread;
    ssk_figure figure;
    verdict expected;
} cases[] = {
    /* The margin is 1850 frames. */
    {1e5, 37000, 38000, 1000, SSK_FRAME_ERROR_RATE, AGREES},    /* 1000 + 754 */
    {1e5, 37000, 38000, 1200, SSK_FRAME_ERROR_RATE, UNDECIDED}, /* 1000 + 905 */
    {1e5, 37000, 38750, 240, SSK_FRAME_ERROR_RATE, UNDECIDED},  /* 1750 + 181 */
    {1e5, 37000, 35000, 240, SSK_FRAME_ERROR_RATE, DIFFERS},
    {1e5, 37000, 40000, 3000, SSK_FRAME_ERROR_RATE, UNDECIDED}, /* 3000 < 1.5 * 2262 */
    /* 1 % against 1.5 % is within a point, and so is its interval. */
    {1e3, 10, 15, 8, SSK_FRAME_ERROR_RATE, UNDECIDED},
    {1e3, 990, 985, 8, SSK_FRAME_ERROR_RATE, UNDECIDED},
    /* The runs match, but 3 unseen errors are 5 % of 60. */
    {1e6, 0, 0, 0, SSK_FRAME_ERROR_RATE, UNDECIDED},
    {1e6, 5, 5, 0, SSK_FRAME_ERROR_RATE, UNDECIDED},
    {1e6, 7, 7, 0, SSK_FRAME_ERROR_RATE, AGREES},
    {1e3, 1000, 1000, 0, SSK_FRAME_ERROR_RATE, UNDECIDED},
    {1e3, 1000, 1000, 0, SSK_GOODPUT_BPS, UNDECIDED},
    {1e3, 998, 998, 0, SSK_GOODPUT_BPS, UNDECIDED},
    {1e3, 1000, 900, 5, SSK_GOODPUT_BPS, DIFFERS},
    /* Rare packet losses have a margin of 0.1 points, unless they clearly differ. */
    {1e3, 0, 0, 0, SSK_DELIVERY_RATIO, AGREES},
    {1e2, 0, 0, 0, SSK_DELIVERY_RATIO, UNDECIDED},
    {1e5, 10, 30, 2, SSK_DELIVERY_RATIO, DIFFERS},
    {1e5, 10, 30, 20, SSK_DELIVERY_RATIO, UNDECIDED},
};

START_TEST(the_whole_interval_must_lie_within_the_margin)
{
    method_runs method;
    method_runs reference;
    for (size_t i = 0; i < RUNS; i++) {
        method.runs[i] =
            run_losing(cases[_i].lost + (i % 2 ? 1 : -1) * cases[_i].spread, cases[_i].frames);
        reference.runs[i] = run_losing(cases[_i].lost_by_reference, cases[_i].frames);
    }
    ck_assert_int_eq(compare_runs(&method, &reference, cases[_i].figure).verdict,
                     cases[_i].expected);
}
END_TEST

/* The half-width is 75 frames, and four figures each have their chance of a false alarm. */
START_TEST(a_difference_is_called_real_only_well_beyond_its_interval)
{
    method_runs method;
    method_runs reference;
    for (size_t i = 0; i < RUNS; i++) {
        method.runs[i] = run_losing((_i ? 37120 : 37100) + (i % 2 ? 100 : -100), 1e5);
        reference.runs[i] = run_losing(37000, 1e5);
    }
    const figure_comparison found = compare_runs(&method, &reference, SSK_FRAME_ERROR_RATE);
    ck_that(found.verdict == AGREES && found.significant == (_i == 1));
}
END_TEST

static double normal_draw(unsigned short *seed)
{
    const double radius = sqrt(-2 * log(1 - erand48(seed)));
    return radius * cos(2 * M_PI * erand48(seed));
}

/* The method's error rate is too high by just the margin, or is right. A difference in the first
 * case has a standard deviation of 15 frames in a run, so most intervals are narrow enough to
 * agree. */
START_TEST(a_difference_of_the_margin_passes_once_in_40)
{
    const size_t trials = 2000;
    const double excess = _i ? 0 : TOLERANCE * 0.3;
    unsigned short seed[3] = {1, 2, 3};
    double agreed = 0;
    double differed = 0;
    for (size_t trial = 0; trial < trials; trial++) {
        method_runs method;
        method_runs reference;
        for (size_t i = 0; i < RUNS; i++) {
            method.runs[i] = run_losing(3000 + 1e4 * excess + 15 * normal_draw(seed), 1e4);
            reference.runs[i] = run_losing(3000, 1e4);
        }
        const verdict found = compare_runs(&method, &reference, SSK_FRAME_ERROR_RATE).verdict;
        agreed += found == AGREES;
        differed += found == DIFFERS;
    }
    if (_i) {
        ck_that(agreed == trials && differed == 0);
    } else {
        ck_share(agreed / trials, 0.025, trials);
    }
}
END_TEST

/* Three runs, each of whose differences has a standard deviation of 150 frames. The margin is 150
 * frames too, and the true difference is 0 or 300. Theory needs (2 * 1.96)^2 = 15 runs for the
 * first, and for the second ((1.5 * 1.96 + 1) / 2)^2 = 4, or somewhat more with Student's t. */
START_TEST(advice_from_three_runs_is_of_the_right_size)
{
    const size_t trials = 400;
    unsigned short seed[3] = {1, 2, 3};
    double advised = 0;
    double sound = 0;
    for (size_t trial = 0; trial < trials; trial++) {
        method_runs method;
        method_runs reference;
        for (size_t i = 0; i < 3; i++) {
            method.runs[i] = run_losing(3000 + 300 * _i + 150 * normal_draw(seed), 1e4);
            reference.runs[i] = run_losing(3000, 1e4);
        }
        const figure_comparison found =
            compare_figure(&(campaign_variant){.replications = 3, .runs = method.runs},
                           &(campaign_variant){.replications = 3, .runs = reference.runs},
                           SSK_FRAME_ERROR_RATE, TOLERANCE);
        const double runs = _i ? found.runs_to_differ : found.runs_to_agree;
        advised += found.verdict == UNDECIDED;
        sound += found.verdict == UNDECIDED && runs >= 6 && runs <= 60;
    }
    ck_that(advised > 0.5 * trials && sound > 0.8 * advised);
}
END_TEST

#define LINK                                                                                       \
    "duration: 0.2s\nradio: {pilots: 1, block_symbols: frame}\n"                                   \
    "mac: {type: tdma, retries: 0, header: 0B}\nnodes: [{name: a}, {name: b}]\n"                   \
    "flows: [{from: a, to: b, traffic: saturated}]\nchannel: {path_loss: {model: fixed, em_n0: "   \
    "20dB}, fading: {doppler: none}}\n"

static const char *said_by(const char *options)
{
    return shell_ok("ssksim compare s.yaml %s 2>&1 | tr '\\n' ' '", options);
}

static const char *const advice[][2] = {
    {"--set channel.path_loss.em_n0=90", "The reference lost no frame"},
    {"--set channel.path_loss.em_n0=-3", "The reference received no frame"},
    {"--set replications=1", "One run gives no interval"},
};

START_TEST(without_a_verdict_there_is_advice)
{
    write_file("s.yaml", LINK);
    const char *said = said_by(text_of("--fidelity block,symbol %s", advice[_i][0]));
    ck_contains(said, text_of("too few samples to tell. %s", advice[_i][1]));
}
END_TEST

/* Both fidelities follow the same law. The advice is a rough guess, so it may be needed twice. */
START_TEST(following_the_advice_brings_a_verdict)
{
    write_file("s.yaml", LINK);
    const char *said = said_by("--fidelity block,symbol");
    ck_contains(said, "replications would tell");
    for (int i = 0; i < 2 && strstr(said, "About "); i++) {
        const long runs = strtol(strstr(said, "About ") + strlen("About "), NULL, 10);
        said = said_by(text_of("--fidelity block,symbol --set replications=%ld", runs));
    }
    ck_contains(said, "block against symbol: agrees");
    const table rows = table_read("out/s/summary.csv");
    ck_near(table_number(&rows, 0, "frame_error_rate_margin"),
            TOLERANCE * table_number(&rows, 1, "frame_error_rate"), 1e-10);
}
END_TEST

/* Retries mend abep's many lost frames, so that the other figures differ barely or not at all. */
START_TEST(one_figure_that_differs_settles_the_advice_and_the_verdict)
{
    write_file("s.yaml", "duration: 2s\nnodes: [{name: a}, {name: b, position: [30, 0]}]\n"
                         "flows: [{from: a, to: b, rate: 50/s}]\n");
    const char *options = "--fidelity abep,waveform --set replications";
    const char *said = said_by(text_of("%s=3", options));
    ck_contains(said, "replications would tell if it is that large, and about");
    /* The advice rests on the difference so far, which three runs give only roughly. */
    for (int i = 0; i < 2 && strstr(said, "About "); i++) {
        const long runs = strtol(strstr(said, "About ") + strlen("About "), NULL, 10);
        ck_that(runs < 100);
        said = said_by(text_of("%s=%ld", options, runs));
    }
    ck_contains(said, "abep against waveform: differs");
    ck_contains(said_by(text_of("%s=40", options)), "points in frame error rate.");
}
END_TEST

/* Longer frames spend less on pilots, but abep loses far too many of them. */
START_TEST(a_method_that_picks_the_wrong_point_is_named)
{
    write_file("s.yaml", LINK "sweep: {flows.0.size: [8, 32]}\n");
    ck_contains(
        said_by("--fidelity abep,block"),
        "abep picks the wrong point: its goodput is highest at flow 0 packet size 8 B, and that "
        "of block at flow 0 packet size 32 B");
    ck_that(!strstr(said_by("--fidelity block,symbol"), "wrong point"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_whole_interval_must_lie_within_the_margin, 0, SSK_COUNT(cases));
    tcase_add_loop_test(tests, a_difference_is_called_real_only_well_beyond_its_interval, 0, 2);
    tcase_add_loop_test(tests, a_difference_of_the_margin_passes_once_in_40, 0, 2);
    tcase_add_loop_test(tests, without_a_verdict_there_is_advice, 0, SSK_COUNT(advice));
    tcase_add_test(tests, following_the_advice_brings_a_verdict);
    tcase_add_loop_test(tests, advice_from_three_runs_is_of_the_right_size, 0, 2);
    tcase_add_test(tests, one_figure_that_differs_settles_the_advice_and_the_verdict);
    tcase_add_test(tests, a_method_that_picks_the_wrong_point_is_named);
}
