/* Channels as NumPy, MATLAB and Octave save them. All files hold the five 2 x 4 matrices of
 * channels.npy. workspace.mat holds them in single precision as H, 2 x 4 x 1 x 5, beside a text, a
 * struct, and the int16 array cube(i, j, k) = 4 (i - 1) + 2 (j - 1) + (k - 1) - 3. SciPy saved the
 * files with structs, that of version 4, and path-gains.mat, which has the order of MATLAB's
 * channel objects: `oblong` is 5 x 1 x 4 x 2, and `square` the same for the first two transmit
 * antennas. */
#include "scenarios/inputs.h"
#include "scenarios/readers.h"

static ssk_arena arena;

static const char *scenario_of(const char *radio, const char *channels)
{
    return text_of(SMALLEST "radio: {%s}\nchannel: {fading: {model: samples, channels: %s}}", radio,
                   channels);
}

static ssk_file case_file(const char *name)
{
    ssk_file file;
    ck_ok(ssk_file_read(text_of(SOURCE_DIR "/tests/cases/%s", name), SSK_MAX_SCENARIO_BYTES, &file,
                        &test_error));
    test_keep((void *)file.bytes);
    return file;
}

static const char *const same_channels[] = {CASE("channels.npy"),
                                            CASE("channels-extra-axis.npy"),
                                            CASE("channels.npz"),
                                            CASE("channels-deflated.npz:H"),
                                            CASE("channels-in-brackets.txt"),
                                            CASE("channels.mat"),
                                            CASE("channels-n-first.mat"),
                                            CASE("channels-v7.3.mat"),
                                            CASE("workspace.mat:H"),
                                            CASE("channels-v4.mat"),
                                            CASE("one-struct.mat"),
                                            CASE("structs.mat:meas.mimo.H"),
                                            CASE("structs.mat:runs(2).H"),
                                            CASE("structs.mat:cells{2}"),
                                            CASE("path-gains.mat:oblong") ", axes: [n, nt, nr]",
                                            "h.mat.gz"};

START_TEST(every_format_gives_the_same_channels)
{
    shell_ok("gzip < %s > h.mat.gz", CASE("channels.mat"));
    const char *text = scenario_of("nr: 2, nt: 4", same_channels[_i]);
    const ssk_matrices *read = &network_of(text)->fading.channels;
    ck_that(read->count * read->rows * read->columns == 40);
    ck_that((read->rows == 2 && read->columns == 4) || read->columns == 8);
    /* The .npy file ends with its values, row by row. */
    const ssk_file npy = case_file("channels.npy");
    ssk_complex expected[40];
    memcpy(expected, npy.bytes + npy.size - sizeof expected, sizeof expected);
    for (size_t i = 0; i < 40; i++) {
        ck_near(hypot(read->values[i].re - expected[i].re, read->values[i].im - expected[i].im), 0,
                strstr(same_channels[_i], "workspace") ? 3e-7 : 1e-15);
    }
    ck_assert_str_eq(notes_for(text), "");
}
END_TEST

START_TEST(a_shape_that_fits_two_orders_needs_axes)
{
    ck_contains(faults_of(scenario_of("nr: 2, nt: 2", CASE("workspace.mat:cube"))),
                "say `axes: [nr, nt, n]` or `axes: [n, nr, nt]`");
    const char *text =
        scenario_of("nr: 2, nt: 2", CASE("workspace.mat:cube") ", axes: [nr, nt, n]");
    const double expected[] = {-3, -1, 1, 3, -2, 0, 2, 4};
    const ssk_complex *values = network_of(text)->fading.channels.values;
    for (size_t i = 0; i < SSK_COUNT(expected); i++) {
        ck_that(values[i].re == expected[i] && values[i].im == 0);
    }
}
END_TEST

static void expect_values(const ssk_complex *values, const ssk_complex *expected, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        ck_that(values[i].re == expected[i].re && values[i].im == expected[i].im);
    }
}

START_TEST(path_gains_are_never_transposed)
{
    const ssk_complex *all =
        network_of(scenario_of("nr: 2, nt: 4", CASE("channels.npy")))->fading.channels.values;
    const char *oblong = scenario_of("nr: 2, nt: 4", CASE("path-gains.mat:oblong"));
    expect_values(network_of(oblong)->fading.channels.values, all, 40);
    ck_contains(notes_for(oblong), "is read with `axes: [n, nt, nr]`");
    ck_contains(faults_of(scenario_of("nr: 2, nt: 2", CASE("path-gains.mat:square"))),
                "5 x 1 x 2 x 2, which fits the antennas in two orders");
    const ssk_complex *square =
        network_of(scenario_of("nr: 2, nt: 2", CASE("path-gains.mat:square") ", axes: [n, nt, nr]"))
            ->fading.channels.values;
    for (size_t row = 0; row < 10; row++) {
        expect_values(square + 2 * row, all + 4 * row, 2);
    }
}
END_TEST

/* The keys of the radio, and of the nodes a and b, whose largest arrays make 2 x 4. */
static const char *const unequal[][3] = {
    {"modes: [{name: slow, scheme: qam}, {name: fast, scheme: sm, nt: 4}]", "", ""},
    {"", "nt: 2", "nt: 4"},
    {"", "nr: 2", "nr: 1"},
};

START_TEST(channels_describe_the_largest_arrays)
{
    const char *text =
        text_of("duration: 1\nflows: [{from: a, to: b}]\nradio: {%s}\n"
                "nodes: [{name: a, radio: {%s}}, {name: b, position: [9, 0], radio: {%s}}]\n"
                "channel: {fading: {model: samples, channels: %s}}",
                unequal[_i][0], unequal[_i][1], unequal[_i][2], CASE("channels.mat"));
    const ssk_matrices *read = &network_of(text)->fading.channels;
    ck_that(read->count == 5 && read->rows == 2 && read->columns == 4);
    /* This plans the network, and fails if a link does not take the channels. */
    warnings_for(text);
}
END_TEST

/* Each holds the matrices [[1, 2], [3, 4]] and [[5, 6], [7, 8]]. */
static const char *const ordered[] = {
    "[[[1, 3], [2, 4]], [[5, 7], [6, 8]]], axes: [n, nt, nr]",
    "[[[1, 2], [5, 6]], [[3, 4], [7, 8]]], axes: [nr, n, nt]",
    "[[[1, 5], [3, 7]], [[2, 6], [4, 8]]], axes: [nt, nr, n]",
    "[[[1, 2], [3, 4]], [[5, 6], [7, 8]]], axes: [n, n, nr, nt]",
    "h.csv, axes: [n, nt, nr]",
};

START_TEST(axes_can_give_any_order)
{
    write_file("h.csv", "h11,h21,h12,h22\n1,3,2,4\n5,7,6,8\n");
    const ssk_matrices *read =
        &network_of(scenario_of("nr: 2, nt: 2", ordered[_i]))->fading.channels;
    ck_that(read->count == 2 && read->rows == 2 && read->columns == 2);
    for (size_t i = 0; i < 8; i++) {
        ck_that(read->values[i].re == i + 1);
    }
}
END_TEST

static const char *const disordered[][2] = {
    {"h.csv", "the header runs down the columns of H"},
    {"h.csv, axes: [n, nr, nr]", "must name nr and nt once each"},
    {"h.csv, axes: [n, rx, tx]", "must name nr and nt once each"},
    {"h.csv, axes: [nr, nt, n]", "has the shape 2 x 4, but nr x nt is 2 x 2; that does not fit"},
    {CASE("channels.npy"), "has the shape 5 x 2 x 4, but nr x nt is 2 x 2"},
    {"[[1, 2, 3, 4], [0, 0, 0, 0]]", "1 of its 2 channels are all zero"},
    {"[[[1, 2], [3, 4]], [[0, 0], [0, 0]]]", "by 3 dB; remove them, or say `normalize: false`"},
};

START_TEST(channels_that_could_mean_two_things_are_refused)
{
    write_file("h.csv", "h11,h21,h12,h22\n1,3,2,4\n5,7,6,8\n");
    ck_contains(faults_of(scenario_of("nr: 2, nt: 2", disordered[_i][0])), disordered[_i][1]);
}
END_TEST

START_TEST(zero_channels_are_taken_once_normalize_is_given)
{
    const char *channels =
        text_of("[[1, 2, 3, 4], [0, 0, 0, 0]], normalize: %s", _i ? "true" : "false");
    ck_that(network_of(scenario_of("nr: 2, nt: 2", channels))->fading.normalize == _i);
}
END_TEST

/* A matrix of version 4 with 2^27 rows of one double, whose gibibyte is a hole in the file. */
START_TEST(an_array_is_read_without_the_rest_of_its_file)
{
    shell_ok(
        "printf '\\0\\0\\0\\0\\0\\0\\0\\10\\1\\0\\0\\0\\0\\0\\0\\0\\4\\0\\0\\0raw\\0' > h.mat; "
        "truncate -s +1G h.mat; cat %s >> h.mat",
        CASE("channels-v4.mat"));
    ck_that(network_of(scenario_of("nr: 2, nt: 4", "h.mat:H"))->fading.channels.rows == 5);
    ck_contains(faults_of(scenario_of("nr: 2, nt: 4", "h.mat:raw")), "1 to 16000000 values");
}
END_TEST

START_TEST(the_antennas_show_which_axis_of_length_1_is_extra)
{
    char bytes[128 + 6] =
        "\x93NUMPY\x01\x00\x76\x00{'descr': '|u1', 'fortran_order': False, 'shape': (3, 1, 2, 1)}";
    const ssk_file file = {"h.npy", bytes, sizeof bytes};
    ssk_matrix_query query = {.nr = 1 + (size_t)_i, .nt = 2 - (size_t)_i};
    ssk_matrices read;
    ck_ok(matrices_in(&file, NULL, &query, &arena, &read, &test_error));
    ck_that(read.count == 3 && read.rows == query.nr && read.columns == query.nt);
}
END_TEST

static const char *const refused[][2] = {
    {CASE("workspace.mat"), "several arrays (cube, H); name one after a colon"},
    {CASE("channels-deflated.npz"), "several arrays (snr, H)"},
    {CASE("workspace.mat:label"), "no array of numbers is called \"label\""},
    {CASE("channels.npz:G"), "the file holds H"},
};

START_TEST(one_of_several_arrays_must_be_named)
{
    ck_contains(faults_of(scenario_of("nr: 2", refused[_i][0])), refused[_i][1]);
}
END_TEST

START_TEST(the_name_of_the_array_counts_in_the_digest)
{
    ck_assert_str_ne(digest_of(load(scenario_of("nr: 2", CASE("structs.mat:runs(1).H")))),
                     digest_of(load(scenario_of("nr: 2", CASE("structs.mat:runs(2).H")))));
}
END_TEST

static const char *const checked[] = {"channels.mat",          "channels.npz",
                                      "channels-deflated.npz", "channels-n-first.mat",
                                      "channels-v7.3.mat",     "channels-v4.mat"};

START_TEST(a_file_that_is_cut_off_is_refused)
{
    ssk_file file = case_file(checked[_i]);
    ssk_matrices read;
    while (file.size > 130) {
        file.size -= 1 + file.size / 50;
        ck_refused(matrices_in(&file, "H", NULL, &arena, &read, &test_error), "damaged or cut off");
    }
}
END_TEST

START_TEST(a_changed_byte_fails_the_checksum)
{
    const ssk_file file = case_file(checked[_i]);
    ssk_matrices read;
    ((char *)file.bytes)[400] ^= 1;
    ck_refused(matrices_in(&file, "H", NULL, &arena, &read, &test_error), "damaged");
}
END_TEST

START_TEST(a_struct_with_too_many_elements_is_damaged)
{
    const ssk_file file = case_file("one-struct.mat");
    ssk_matrices read;
    /* The top byte of its first dimension, behind the header, two tags, the flags and a tag. */
    ((char *)file.bytes)[128 + 32 + 3] = 0x40;
    ck_refused(matrices_in(&file, NULL, NULL, &arena, &read, &test_error), "damaged");
}
END_TEST

static const char *const pairs[] = {
    ("# Created by Octave\n# name: H\n# type: complex matrix\n# rows: 2\n# columns: 2\n (1,2) "
     "(0,-0.5)\n (3,0) (-4,0.25)\n\n"),
    "(1, 2), (0, -5e-1)\n(3, +0), (-4, .25) # the second (last) row",
    "\"(1.0,2)\";\"(0,-0.5)\"\n\"(3,0)\";\"(-4,0.25)\"\n",
    "(1,2)(0,-0.5)\n(3,0)(-4,0.25)\n",
};

START_TEST(pairs_in_brackets_are_real_and_imaginary_parts)
{
    const ssk_complex expected[] = {{1, 2}, {0, -0.5}, {3, 0}, {-4, 0.25}};
    const ssk_file file = file_of("h.txt", pairs[_i]);
    ssk_matrices read;
    ck_ok(matrices_in(&file, NULL, NULL, &arena, &read, &test_error));
    ck_assert(read.rows == 2 && read.columns == 2);
    for (size_t i = 0; i < SSK_COUNT(expected); i++) {
        ck_that(read.values[i].re == expected[i].re && read.values[i].im == expected[i].im);
    }
}
END_TEST

static const char *const bad_pairs[][2] = {
    {"(NaN,NaN) (NaN,NaN)\n(1,2) (3,4)\n", "h.txt:1: expected a number"},
    {"(0,5);(1,5)\n", "expected a number"},
    {"# name: H\n# type: complex matrix\n# ndims: 3\n 1 1 2\n (1,2)\n (3,4)\n", "save -v7"},
    {"# name: A\n# type: matrix\n1 2\n# name: B\n# type: matrix\n3 4\n", "save -v7"},
};

START_TEST(other_brackets_are_refused)
{
    const ssk_file file = file_of("h.txt", bad_pairs[_i][0]);
    ssk_matrices read;
    ck_refused(matrices_in(&file, NULL, NULL, &arena, &read, &test_error), bad_pairs[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_format_gives_the_same_channels, 0, SSK_COUNT(same_channels));
    tcase_add_test(tests, a_shape_that_fits_two_orders_needs_axes);
    tcase_add_test(tests, a_struct_with_too_many_elements_is_damaged);
    tcase_add_loop_test(tests, channels_describe_the_largest_arrays, 0, SSK_COUNT(unequal));
    tcase_add_test(tests, path_gains_are_never_transposed);
    tcase_add_loop_test(tests, axes_can_give_any_order, 0, SSK_COUNT(ordered));
    tcase_add_loop_test(tests, channels_that_could_mean_two_things_are_refused, 0,
                        SSK_COUNT(disordered));
    tcase_add_loop_test(tests, zero_channels_are_taken_once_normalize_is_given, 0, 2);
    tcase_add_test(tests, an_array_is_read_without_the_rest_of_its_file);
    tcase_add_loop_test(tests, the_antennas_show_which_axis_of_length_1_is_extra, 0, 2);
    tcase_add_loop_test(tests, one_of_several_arrays_must_be_named, 0, SSK_COUNT(refused));
    tcase_add_test(tests, the_name_of_the_array_counts_in_the_digest);
    tcase_add_loop_test(tests, a_file_that_is_cut_off_is_refused, 0, SSK_COUNT(checked));
    tcase_add_loop_test(tests, a_changed_byte_fails_the_checksum, 0, 3);
    tcase_add_loop_test(tests, pairs_in_brackets_are_real_and_imaginary_parts, 0, SSK_COUNT(pairs));
    tcase_add_loop_test(tests, other_brackets_are_refused, 0, SSK_COUNT(bad_pairs));
}
