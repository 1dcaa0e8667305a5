/* A line of sight that each signal points, and that turns. */
#include "phy/links.h"

static ssk_link_config rician(ssk_fidelity fidelity, size_t nr, double rice_k)
{
    ssk_link_config config = {.fidelity = fidelity, .nr = nr, .fading = ssk_fading_defaults()};
    config.fading.model = SSK_FADING_RICIAN;
    config.fading.rice_k = rice_k;
    return config;
}

/* Two signals take turns on one link. With two antennas the ABEP is exact. */
START_TEST(each_signal_has_the_error_rate_of_its_own_angles)
{
    enum {
        PACKETS = 60000
    };
    const double degrees[2][2] = {{12, -50}, {-70, 20}};
    const ssk_format format = format_of(SSK_SCHEME_SSK, 2, 2);
    ssk_link_config config = rician(_i, 2, 8);
    config.samples_per_symbol = 1;
    config.fading.rho_rx = 0.7;
    config.fading.spacing = 0.4;
    ssk_fading fixed = config.fading;
    config.fading.angles = SSK_ANGLES_GEOMETRY;
    ssk_link *link = open_link(config);
    ssk_mean wrong[2] = {{0}, {0}};
    for (uint64_t packet = 0; packet < 2 * PACKETS; packet++) {
        const double *angles = degrees[packet % 2];
        const ssk_line_of_sight sight = {.departure_sin = (float)sin(angles[0] * M_PI / 180),
                                         .arrival_sin = (float)sin(angles[1] * M_PI / 180)};
        const ssk_reception reception = {
            .frame = {
                .format = &format, .bytes = 2, .snr_lin = 2, .id = packet, .line_of_sight = sight}};
        ssk_outcome outcome;
        ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
        ssk_mean_add(&wrong[packet % 2], (double)outcome.bit_errors / 16);
    }
    for (int i = 0; i < 2; i++) {
        fixed.departure_deg = degrees[i][0];
        fixed.arrival_deg = degrees[i][1];
        ck_near(wrong[i].mean, abep_of(format, 2, &fixed, ssk_lin_to_db(2)).value,
                2 * ssk_mean_half_width(&wrong[i]));
    }
    ssk_link_destroy(link);
}
END_TEST

/* Without noise or scatter, a pilot's sample is the line of sight: exp(2 pi j (cycles + doppler k))
 * times the arrays' phases. */
START_TEST(the_samples_show_its_phase)
{
    const ssk_format format = format_of(SSK_SCHEME_SSK, 2, 50);
    ssk_link_config config = rician(SSK_FIDELITY_WAVEFORM, 2, 1e9);
    config.samples_per_symbol = 1;
    config.fading.angles = SSK_ANGLES_GEOMETRY;
    const ssk_reception reception = {
        .frame = {.format = &format,
                  .bytes = 1,
                  .snr_lin = 1e12,
                  .motion = {.continuous = true, .doppler = _i ? 3e-3 : 0},
                  .line_of_sight = {0.5F, -0.25F, 0.125F, -2e-3F}}};
    ssk_link *link = open_link(config);
    ssk_outcome outcome;
    ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
    const ssk_samples samples = ssk_link_samples(link);
    for (size_t r = 0; r < 2; r++) {
        for (size_t k = 0; k < 100; k++) {
            const double arrays = 0.5 * ((k < 50 ? 0 : 0.5) - 0.25 * (double)r);
            const double phase = 2 * M_PI * (0.125 - 2e-3 * (double)k + arrays);
            /* A chord of 0.1 radians falls short of its arc by 0.00125. */
            ck_near(samples.values[r * samples.length + k].re, cos(phase), 1.5e-3);
            ck_near(samples.values[r * samples.length + k].im, sin(phase), 1.5e-3);
        }
    }
    ssk_link_destroy(link);
}
END_TEST

START_TEST(geometry_is_refused_where_there_is_none)
{
    ssk_measure_config config = ssk_measure_defaults();
    config.link = rician(SSK_FIDELITY_BLOCK, 2, 1);
    config.link.fading.angles = SSK_ANGLES_GEOMETRY;
    ssk_measurement measurement;
    ssk_analysis *analysis = NULL;
    ck_refused(ssk_measure(&config, &measurement, &test_error), "no geometry");
    ck_refused(ssk_analysis_create(&config.format, 2, &config.link.fading, &analysis, &test_error),
               "no geometry");
    config.link.fading.departure_deg = 10;
    ck_refused(check_fading(&config.link.fading, 2, 4, &test_error), "departure_angle");
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, each_signal_has_the_error_rate_of_its_own_angles, 4, 3);
    tcase_add_loop_test(tests, the_samples_show_its_phase, 0, 2);
    tcase_add_test(tests, geometry_is_refused_where_there_is_none);
}
