/* Links to test, and the means to measure them. */
#ifndef TEST_LINKS_H
#define TEST_LINKS_H

#include "support/test.h"

#include <ssk/core/simd.h>
#include <ssk/core/units.h>
#include <ssk/phy/analysis.h>
#include <ssk/phy/measure_packets.h>

/* The paper's N0 is per real dimension. */
#define EM_N0_DB 3.010299956639812

/* `size` is nt, or the order. */
static inline ssk_format format_of(ssk_scheme scheme, size_t size, size_t pilots)
{
    ssk_format format = ssk_format_defaults();
    format.scheme = scheme;
    format.nt = format.order = size;
    format.pilots = pilots;
    format.block_symbols = SSK_ONE_BLOCK;
    return format;
}

static inline size_t pilots_in(const table *rows, size_t row)
{
    return table_is(rows, row, "pilots", "perfect") ? SSK_PERFECT
                                                    : (size_t)table_number(rows, row, "pilots");
}

static inline ssk_abep abep_of(ssk_format format, size_t nr, const ssk_fading *fading,
                               double snr_db)
{
    const ssk_fading rayleigh = ssk_fading_defaults();
    ssk_analysis *analysis = NULL;
    ssk_abep abep = {0};
    ck_ok(ssk_analysis_create(&format, nr, fading ? fading : &rayleigh, &analysis, &test_error));
    ck_ok(ssk_analysis_abep(analysis, snr_db, &abep, &test_error));
    ssk_analysis_destroy(analysis);
    return abep;
}

static inline double required_db(ssk_format format, size_t nr, const ssk_fading *fading,
                                 double target)
{
    const ssk_fading rayleigh = ssk_fading_defaults();
    ssk_analysis *analysis = NULL;
    double snr_db = 0;
    ck_ok(ssk_analysis_create(&format, nr, fading ? fading : &rayleigh, &analysis, &test_error));
    ck_ok(ssk_analysis_required(analysis, target, &snr_db, &test_error));
    ssk_analysis_destroy(analysis);
    return snr_db;
}

static inline ssk_measure_config link_of(ssk_format format, size_t nr, double snr_db, size_t bytes,
                                         uint64_t packets)
{
    ssk_measure_config config = ssk_measure_defaults();
    config.format = format;
    config.link.nr = nr;
    config.snr_db = snr_db;
    config.bytes = bytes;
    config.packets = packets;
    return config;
}

static inline ssk_measurement measure(ssk_measure_config config, ssk_fidelity fidelity)
{
    ssk_measurement result = {0};
    config.link.fidelity = fidelity;
    ck_ok(ssk_measure(&config, &result, &test_error));
    return result;
}

/* The standard error that a 95 % interval stands for, from its narrower side. */
static inline double error_of(ssk_interval interval)
{
    return (interval.value - interval.low) / 1.96;
}

#define ck_agree(a, b) ck_near((a).value, (b).value, 4 * hypot(error_of(a), error_of(b)))

/* Neither threads nor the instruction set may change a count. */
static inline void expect_same_counts_everywhere(ssk_measure_config config, ssk_fidelity fidelity)
{
    config.jobs = 3;
    setenv("SSK_SIMD", ssk_simd_names[SSK_SIMD_SCALAR], 1);
    const ssk_measurement first = measure(config, fidelity);
    config.jobs = 1;
    for (ssk_simd simd = SSK_SIMD_AVX2; ssk_simd_names[simd]; simd++) {
        if (ssk_simd_available(simd)) {
            setenv("SSK_SIMD", ssk_simd_names[simd], 1);
            const ssk_measurement other = measure(config, fidelity);
            ck_that(other.packet_errors == first.packet_errors);
            ck_that(other.bit_errors == first.bit_errors);
        }
    }
}

/* Whether a link of this size takes the fading. */
static inline ssk_status check_fading(const ssk_fading *fading, size_t nr, size_t nt,
                                      ssk_error *error)
{
    ssk_measure_config config = link_of(format_of(SSK_SCHEME_SSK, nt, 1), nr, 20, 1, 1);
    config.link.fading = *fading;
    ssk_link *link = NULL;
    SSK_TRY(ssk_link_create(&config.link, &link, error));
    const ssk_status status = ssk_link_prepare(link, &config.format, 1, error);
    ssk_link_destroy(link);
    return status;
}

static inline ssk_link *open_link(ssk_link_config config)
{
    ssk_link *link = NULL;
    ck_ok(ssk_link_create(&config, &link, &test_error));
    return link;
}

#endif
