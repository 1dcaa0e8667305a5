/* Channels as NumPy, MATLAB and Octave save them. All files hold the five 2 x 4 matrices of
 * channels.npy. workspace.mat holds them in single precision as H, 2 x 4 x 1 x 5, beside a text, a
 * struct, and the int16 array cube(i, j, k) = 4 (i - 1) + 2 (j - 1) + (k - 1) - 3. */
#include "scenarios/inputs.h"

static ssk_arena arena;

static const char *scenario_of(const char *radio, const char *channels)
{
    return text_of(SMALLEST "radio: {%s}\nchannel: {fading: {model: samples, channels: %s}}", radio,
                   channels);
}

static ssk_file case_file(const char *name)
{
    ssk_file file;
    ck_ok(ssk_file_read(text_of(SOURCE_DIR "/tests/cases/%s", name), SSK_MAX_DATA_BYTES, &arena,
                        &file, &test_error));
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

START_TEST(a_shape_that_fits_both_orders_gets_a_note)
{
    const char *text = scenario_of("nr: 2, nt: 2", CASE("workspace.mat:cube"));
    const double expected[] = {-3, -1, 1, 3, -2, 0, 2, 4};
    const ssk_complex *values = network_of(text)->fading.channels.values;
    for (size_t i = 0; i < SSK_COUNT(expected); i++) {
        ck_that(values[i].re == expected[i] && values[i].im == 0);
    }
    ck_contains(notes_for(text), "is read as Nr x Nt x N");
}
END_TEST

START_TEST(the_antennas_show_which_axis_of_length_1_is_extra)
{
    char bytes[128 + 6] =
        "\x93NUMPY\x01\x00\x76\x00{'descr': '|u1', 'fortran_order': False, 'shape': (3, 1, 2, 1)}";
    const ssk_file file = {"h.npy", bytes, sizeof bytes};
    ssk_matrix_query query = {.nr = 1 + (size_t)_i, .nt = 2 - (size_t)_i};
    ssk_matrices read;
    ck_ok(ssk_query_matrices(&file, &query, &arena, &read, &test_error));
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
    ck_assert_str_ne(digest_of(load(scenario_of("nr: 2", CASE("channels-deflated.npz:H")))),
                     digest_of(load(scenario_of("nr: 2", CASE("channels-deflated.npz:snr")))));
}
END_TEST

static const char *const checked[] = {"channels.mat", "channels.npz", "channels-deflated.npz",
                                      "channels-n-first.mat", "channels-v7.3.mat"};

START_TEST(a_file_that_is_cut_off_is_refused)
{
    ssk_file file = case_file(checked[_i]);
    ssk_matrices read;
    ssk_matrix_query query = {.variable = "H"};
    while (file.size > 130) {
        file.size -= 1 + file.size / 50;
        ck_refused(ssk_query_matrices(&file, &query, &arena, &read, &test_error),
                   "damaged or cut off");
    }
}
END_TEST

START_TEST(a_changed_byte_fails_the_checksum)
{
    const ssk_file file = case_file(checked[_i]);
    ssk_matrices read;
    ssk_matrix_query query = {.variable = "H"};
    ((char *)file.bytes)[400] ^= 1;
    ck_refused(ssk_query_matrices(&file, &query, &arena, &read, &test_error), "damaged");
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
    ck_ok(ssk_read_matrices(&file, &arena, &read, &test_error));
    ck_that(read.rows == 2 && read.columns == 2);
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
    ck_refused(ssk_read_matrices(&file, &arena, &read, &test_error), bad_pairs[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_format_gives_the_same_channels, 0, SSK_COUNT(same_channels));
    tcase_add_test(tests, a_shape_that_fits_both_orders_gets_a_note);
    tcase_add_loop_test(tests, the_antennas_show_which_axis_of_length_1_is_extra, 0, 2);
    tcase_add_loop_test(tests, one_of_several_arrays_must_be_named, 0, SSK_COUNT(refused));
    tcase_add_test(tests, the_name_of_the_array_counts_in_the_digest);
    tcase_add_loop_test(tests, a_file_that_is_cut_off_is_refused, 0, SSK_COUNT(checked));
    tcase_add_loop_test(tests, a_changed_byte_fails_the_checksum, 0, 3);
    tcase_add_loop_test(tests, pairs_in_brackets_are_real_and_imaginary_parts, 0, SSK_COUNT(pairs));
    tcase_add_loop_test(tests, other_brackets_are_refused, 0, SSK_COUNT(bad_pairs));
}
