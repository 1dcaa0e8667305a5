/* Our side of the link benchmarks. The method is a fidelity; or `normals`, which only draws the
 * noise that `symbol` needs; or `analysis`, where one ABEP counts as a packet. */
#include "grid.h"
#include "links.h"

#include <ssk/core/normal.h>
#include <ssk/phy/analysis.h>
#include <ssk/phy/measure.h>

#include <string.h>

static double snr_db_of(const bench_link *link)
{
    const ssk_format format = bench_link_format(link);
    return link->em_n0_db - ssk_level_offset_db(&format, SSK_LEVEL_EM_N0);
}

static double measure(const bench_link *link, size_t packets)
{
    ssk_measure_config config = ssk_measure_defaults();
    for (int i = 0; ssk_fidelity_names[i]; i++) {
        config.link.fidelity =
            strcmp(link->method, ssk_fidelity_names[i]) ? config.link.fidelity : (ssk_fidelity)i;
    }
    config.format = bench_link_format(link);
    config.link.nr = link->nr;
    config.link.samples_per_symbol = 16;
    config.bytes = link->bytes;
    config.snr_db = snr_db_of(link);
    config.packets = packets;
    ssk_measurement result = {0};
    ssk_error error;
    bench_require(ssk_measure(&config, &result, &error), &error);
    return (double)result.bit_errors;
}

static double draw_normals(const bench_link *link, size_t packets)
{
    _Alignas(64) float values[1024];
    const ssk_format format = bench_link_format(link);
    const ssk_layout layout = ssk_format_layout(&format, link->bytes);
    const size_t each =
        2 * link->nr *
        (layout.pulses * layout.data + layout.pilots + layout.blocks * layout.antennas);
    ssk_stream stream = ssk_stream_open((ssk_seed){1, 0}, (ssk_key){0});
    ssk_simd simd = SSK_SIMD_SCALAR;
    _Alignas(64) ssk_bulk bulk;
    ssk_error error;
    bench_require(ssk_simd_select(&simd, &error), &error);
    ssk_bulk_seed(&bulk, &stream, simd);
    for (size_t done = 0; done < packets * each; done += 1024) {
        ssk_bulk_normals(&bulk, values, 1024);
    }
    return 0;
}

/* Each value starts from nothing, as a user's single call would. */
static double analyse(const bench_link *link, size_t packets)
{
    const ssk_format format = bench_link_format(link);
    const ssk_fading fading = ssk_fading_defaults();
    double sum = 0;
    for (size_t i = 0; i < packets; i++) {
        ssk_analysis *analysis = NULL;
        ssk_abep abep = {0};
        ssk_error error;
        bench_require(ssk_analysis_create(&format, link->nr, &fading, &analysis, &error), &error);
        bench_require(ssk_analysis_abep(analysis, snr_db_of(link), &abep, &error), &error);
        ssk_analysis_destroy(analysis);
        sum += abep.value;
    }
    return sum * 8 * (double)link->bytes;
}

int main(int argc, char **argv)
{
    const bench_link link = bench_link_read(argc, argv);
    bench_link_time(&link, !strcmp(link.method, "normals")    ? draw_normals
                           : !strcmp(link.method, "analysis") ? analyse
                                                              : measure);
    return 0;
}
