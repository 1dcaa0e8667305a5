/* Every scheme in every fading family: the analysis, block, symbol and waveform are four methods.
 */
#include "phy/links.h"

#include <ssk/core/gaussian.h>

#define FAMILIES 10
#define NR 2

static const struct {
    ssk_scheme scheme;
    uint32_t size;
    uint32_t pilots;
    ssk_mapping mapping;
} schemes[] = {
    {SSK_SCHEME_SSK, 2, 1, 0},
    {SSK_SCHEME_SSK, 4, 2, 0},
    {SSK_SCHEME_TOSD, 2, 1, 0},
    {SSK_SCHEME_TOSD, 4, SSK_PERFECT, 0},
    {SSK_SCHEME_QAM, 8, 1, SSK_MAPPING_NATURAL},
    {SSK_SCHEME_QAM, 256, 4, SSK_MAPPING_GRAY},
    {SSK_SCHEME_ALAMOUTI, 16, 2, SSK_MAPPING_GRAY},
};

static ssk_matrices random_matrices(size_t count, size_t rows, size_t columns, double real_scale)
{
    ssk_stream stream = ssk_stream_open((ssk_seed){7, 0}, (ssk_key){.item = count});
    ssk_complex *values = test_keep(calloc(count * rows * columns, sizeof *values));
    for (size_t i = 0; i < count * rows * columns; i++) {
        values[i].re = real_scale ? real_scale * (0.2 + ssk_stream_uniform(&stream))
                                  : ssk_gaussian_draw(&stream);
        values[i].im = real_scale ? 0 : ssk_gaussian_draw(&stream);
    }
    return (ssk_matrices){values, count, rows, columns};
}

/* rho^|i-j|, turning by 1 radian from antenna to antenna. With rho 1 it is singular. */
static ssk_matrices turning_correlation(size_t size, double rho)
{
    ssk_complex *values = test_keep(calloc(size * size, sizeof *values));
    for (size_t i = 0; i < size; i++) {
        for (size_t j = 0; j < size; j++) {
            const double offset = (double)i - (double)j;
            values[i * size + j] = (ssk_complex){pow(rho, fabs(offset)) * cos(offset),
                                                 pow(rho, fabs(offset)) * sin(offset)};
        }
    }
    return (ssk_matrices){values, 1, size, size};
}

static ssk_fading family_of(int index, size_t nt)
{
    static const ssk_fading_model models[FAMILIES] = {
        SSK_FADING_RAYLEIGH, SSK_FADING_RAYLEIGH, SSK_FADING_RAYLEIGH, SSK_FADING_RICIAN,
        SSK_FADING_RICIAN,   SSK_FADING_RICIAN,   SSK_FADING_NAKAGAMI, SSK_FADING_NAKAGAMI,
        SSK_FADING_NONE,     SSK_FADING_SAMPLES};
    ssk_fading fading = ssk_fading_defaults();
    fading.model = models[index];
    fading.rice_k = 3;
    fading.nakagami_m = index == 6 ? 0.7 : 2.5;
    if (index == 1 || index == 3) {
        fading.rho_tx = 0.6;
        fading.rho_rx = -0.7;
    }
    if (index == 2 || index == 5) {
        fading.tx_correlation = turning_correlation(nt, 0.7);
        fading.rx_correlation = turning_correlation(NR, index == 2 ? 1 : 0.8);
    }
    if (index == 4) {
        fading.departure_deg = 25;
        fading.arrival_deg = -40;
        fading.rho_rx = 0.5;
    }
    if (index == 5) {
        fading.path_powers = random_matrices(1, NR, nt, 2);
        fading.los_phases_deg = random_matrices(1, NR, nt, 300);
    }
    if (index >= 8) {
        fading.channels = random_matrices(index == 8 ? 1 : 12, NR, nt, 0);
    }
    return fading;
}

START_TEST(simulation_agrees_with_analysis_and_block_with_symbol)
{
    const size_t which = _i / FAMILIES;
    ssk_format format =
        format_of(schemes[which].scheme, schemes[which].size, schemes[which].pilots);
    format.mapping = schemes[which].mapping;
    format.pilot_ratio = _i % 3 ? 1 : 0.5;
    const ssk_fading fading = family_of(_i % FAMILIES, ssk_format_layout(&format, 1).antennas);
    /* 256 symbols a block, so that block thins. */
    const size_t bytes = 32 * ssk_format_layout(&format, 1).bits_per_symbol;
    ssk_measure_config config =
        link_of(format, NR, required_db(format, NR, &fading, 0.008), bytes, 20000);
    config.link.fading = fading;
    const ssk_measurement block = measure(config, SSK_FIDELITY_BLOCK);
    const ssk_measurement symbol = measure(config, SSK_FIDELITY_SYMBOL);
    config.packets = 3000;
    config.link.samples_per_symbol = 4;
    const ssk_measurement waveform = measure(config, SSK_FIDELITY_WAVEFORM);
    ck_agree(block.per, symbol.per);
    ck_agree(block.ber, symbol.ber);
    ck_agree(waveform.per, symbol.per);
    if (abep_of(format, NR, &fading, config.snr_db).exact) {
        ck_near(block.ber.value, 0.008, 4 * error_of(block.ber));
        ck_near(waveform.ber.value, 0.008, 4 * error_of(waveform.ber));
    } else {
        ck_that(block.ber.value < 0.008 + 4 * error_of(block.ber) && block.ber.value > 0.004);
    }
}
END_TEST

/* Fading hides a small fault in the thinning. On one channel, with thousands of errors, none can
 * hide. */
START_TEST(block_is_exact_on_a_fixed_channel)
{
    const ssk_format format = format_of(_i % 4, _i < 4 ? 4 : 16, SSK_PERFECT);
    ssk_fading fading = family_of(8, ssk_format_layout(&format, 1).antennas);
    ssk_measure_config config =
        link_of(format, NR, required_db(format, NR, &fading, _i == 4 ? 1e-4 : 4e-4), 6000, 2000);
    config.link.fading = fading;
    const ssk_measurement block = measure(config, SSK_FIDELITY_BLOCK);
    ck_that(block.bit_errors > 5000);
    ck_agree(block.ber, measure(config, SSK_FIDELITY_SYMBOL).ber);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, simulation_agrees_with_analysis_and_block_with_symbol,
                  FAMILIES * SSK_COUNT(schemes), 9);
    add_long_loop(tests, block_is_exact_on_a_fixed_channel, 8, 7);
}
