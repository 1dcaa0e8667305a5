/* Simulates the decoders in AWGN, and prints phy/src/code/awgn_table.c. The seeds are fixed, so it
 * prints the same until a decoder changes. */
#include "code/awgn_curves.h"
#include "code/ldpc.h"
#include "phy/awgn.h"

#include <ssk/core/array.h>

#include <stdio.h>

#define MAX_POINTS 100

static const awgn_count rough = {.frames = 60, .errors = 60};
static const awgn_count thorough = {.frames = 40000, .errors = 400};

typedef struct point {
    double snr_db;
    double level; /* As in awgn_curves.h, with a fraction. */
} point;

static void fail(const char *reason)
{
    fprintf(stderr, "awgn_curves: %s\n", reason);
    exit(EXIT_FAILURE);
}

/* Half an error is added to either outcome, so that the level is finite. */
static point measure(const ssk_code_layout *layout, double snr_db, awgn_count limit,
                     ssk_stream *stream)
{
    const awgn_count count = awgn_simulate(layout, snr_db, limit, stream);
    if (count.frames == 0) {
        fail("out of memory, or SSK_SIMD names no kernel of this processor");
    }
    const double events = -log1p(-((double)count.errors + 0.5) / ((double)count.frames + 1));
    return (point){snr_db, log(SSK_AWGN_TOP_EVENTS / events) / log(SSK_AWGN_LEVEL_RATIO)};
}

/* An SNR just below that of the top level. */
static double find_start(const ssk_code_layout *layout, ssk_stream *stream)
{
    double low = -40;
    double high = 10;
    while (high - low > 0.1) {
        const double middle = (low + high) / 2;
        if (measure(layout, middle, rough, stream).level < 1) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}

/* Measures from above the top level to below the last, in steps of about 0.7 levels. Returns the
 * number of points. */
static size_t measure_curve(const ssk_code_layout *layout, ssk_stream *stream, point *points)
{
    double step_db = 0.1;
    points[0] = measure(layout, find_start(layout, stream), thorough, stream);
    while (points[0].level >= 0) {
        points[0] = measure(layout, points[0].snr_db - step_db, thorough, stream);
        step_db *= 1.3;
    }
    size_t count = 1;
    for (step_db /= 2; points[count - 1].level < SSK_AWGN_LEVELS - 1; count++) {
        if (count == MAX_POINTS) {
            fail("a curve does not fall");
        }
        const point before = points[count - 1];
        points[count] = measure(layout, before.snr_db + step_db, thorough, stream);
        step_db *= fmin(1.5, 0.7 / fmax(points[count].level - before.level, 0.1));
    }
    return count;
}

/* For a frame of one codeword, which need not hold whole bytes. */
static void print_curve(ssk_format format, size_t info_bits)
{
    ssk_code_layout layout = ssk_code_fit(&format, info_bits / 8);
    layout.coded_bits += info_bits - layout.info_bits;
    layout.info_bits = info_bits;
    const ssk_key key = {0, format.code, format.code_rate, format.code_length, info_bits};
    ssk_stream stream = ssk_stream_open((ssk_seed){1, 0}, key);
    point points[MAX_POINTS] = {{0}};
    const size_t count = measure_curve(&layout, &stream, points);

    printf("    {%zu, {", info_bits);
    size_t next = 1;
    for (int level = 0; level < SSK_AWGN_LEVELS; level++) {
        while (next + 1 < count && points[next].level < level) {
            next++;
        }
        const point a = points[next - 1];
        const point b = points[next];
        const double snr_db =
            a.snr_db + (b.snr_db - a.snr_db) * (level - a.level) / (b.level - a.level);
        printf("%s%.5f", level ? ", " : "", awgn_information(snr_db, ssk_awgn_rho(format.code)));
    }
    printf("}},\n");
    fflush(stdout);
}

static void print_convolutional(ssk_code_rate rate)
{
    static const size_t info_bits[SSK_AWGN_CONV_CURVES] = {8, 16, 64, 256, 1024, 4096};
    printf("  { /* Rate %s */\n", ssk_code_rate_names[rate]);
    for (size_t i = 0; i < SSK_COUNT(info_bits); i++) {
        print_curve((ssk_format){.code = SSK_CODE_CONV, .code_rate = rate}, info_bits[i]);
    }
    printf("  },\n");
}

static void print_ldpc(ssk_code_length length, ssk_code_rate rate)
{
    const size_t k = ssk_ldpc_size_of(length, rate).info_bits;
    const size_t info_bits[SSK_AWGN_LDPC_CURVES] = {
        8, (size_t)sqrt(0.8 * (double)k), k / 10, k / 5, 2 * k / 5, 3 * k / 5, 4 * k / 5, k};
    const ssk_format format = {.code = SSK_CODE_LDPC, .code_rate = rate, .code_length = length};
    printf("  { /* Length %s, rate %s */\n", ssk_code_length_names[length],
           ssk_code_rate_names[rate]);
    for (size_t i = 0; i < SSK_COUNT(info_bits); i++) {
        print_curve(format, info_bits[i]);
    }
    printf("  },\n");
}

int main(void)
{
    printf("/* Made by scripts/awgn-curves.sh, from %zu errors or %zu codewords a point. Do not "
           "edit. */\n"
           "#include \"code/awgn_curves.h\"\n\n/* clang-format off */\n"
           "const ssk_awgn_curve ssk_awgn_conv[4][SSK_AWGN_CONV_CURVES] = {\n",
           thorough.errors, thorough.frames);
    for (int rate = 0; ssk_code_rate_names[rate]; rate++) {
        print_convolutional((ssk_code_rate)rate);
    }
    printf("};\n\nconst ssk_awgn_curve ssk_awgn_ldpc[3][4][SSK_AWGN_LDPC_CURVES] = {\n");
    for (int length = SSK_CODE_LENGTH_648; ssk_code_length_names[length]; length++) {
        printf(" {\n");
        for (int rate = 0; ssk_code_rate_names[rate]; rate++) {
            print_ldpc((ssk_code_length)length, (ssk_code_rate)rate);
        }
        printf(" },\n");
    }
    printf("};\n/* clang-format on */\n");
    return ferror(stdout) ? EXIT_FAILURE : EXIT_SUCCESS;
}
