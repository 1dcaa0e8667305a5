/* A frame's samples as a SigMF recording, with a channel for each receive antenna. */
#include "link/grid.h"
#include "output/overwrite.h"

#include <ssk/engine/output.h>

#include <jansson.h>
#include <string.h>

static json_t *span_of(const char *label, size_t first, size_t count, size_t length)
{
    return json_pack("{sIsIss}", "core:sample_start", (json_int_t)first * (json_int_t)length,
                     "core:sample_count", (json_int_t)count * (json_int_t)length, "core:label",
                     label);
}

static json_t *metadata_of(ssk_samples samples, const link_row *row, double snr_db)
{
    const ssk_format *format = &row->radio.format;
    const ssk_layout layout = ssk_format_layout(format, row->bytes);
    const size_t length = samples.length / layout.symbols;
    json_t *spans = json_array();
    int failed = 0;
    for (size_t at = 0; at < layout.symbols; at += layout.block_pilots + layout.block_data) {
        const size_t data = at + layout.block_pilots;
        const size_t left = layout.symbols - data;
        failed |=
            layout.block_pilots
                ? json_array_append_new(spans, span_of("pilots", at, layout.block_pilots, length))
                : 0;
        failed |= json_array_append_new(
            spans,
            span_of("data", data, left < layout.block_data ? left : layout.block_data, length));
    }
    char code[48] = "";
    if (format->code != SSK_CODE_NONE) {
        snprintf(code, sizeof code, ", code %s at %s", ssk_code_names[format->code],
                 ssk_code_rate_names[format->code_rate]);
    }
    char description[256];
    snprintf(description, sizeof description,
             "One received frame of %zu bytes: %s, %zu x %zu antennas, %s pulses of %zu samples, "
             "SNR %.4g dB%s",
             row->bytes, ssk_scheme_names[format->scheme], layout.antennas, samples.antennas,
             ssk_pulse_names[format->pulse], length, snr_db, code);
    json_t *all = json_pack(
        "{s{sssssfsIssss}s[{si}]sO}", "global", "core:datatype",
        __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "cf32_be" : "cf32_le", "core:version", "1.0.0",
        "core:sample_rate", row->radio.symbol_rate_hz * (double)length, "core:num_channels",
        (json_int_t)samples.antennas, "core:recorder", "ssksim " SSK_VERSION, "core:description",
        description, "captures", "core:sample_start", 0, "annotations", failed ? NULL : spans);
    json_decref(spans);
    return all;
}

/* The user may give the name of either file, or what they have in common. */
static ssk_status stem_of(const char *path, char *stem, ssk_error *error)
{
    const char *dot = strrchr(file_name_of(path), '.');
    const size_t length =
        dot && strncmp(dot, ".sigmf", 6) == 0 ? (size_t)(dot - path) : strlen(path);
    return ssk_path_print(stem, error, "%.*s", (int)length, path);
}

ssk_status sigmf_check(const char *path, ssk_error *error)
{
    char stem[SSK_PATH_SIZE];
    char data[SSK_PATH_SIZE];
    char meta[SSK_PATH_SIZE];
    SSK_TRY(stem_of(path, stem, error));
    SSK_TRY(ssk_path_print(data, error, "%s.sigmf-data", stem));
    SSK_TRY(ssk_path_print(meta, error, "%s.sigmf-meta", stem));
    const bool looks_ours = file_has_signature(meta, "\"core:recorder\": \"ssksim ");
    SSK_TRY(overwrite_check(data, looks_ours, NULL, "--sigmf", error));
    SSK_TRY(overwrite_check(meta, looks_ours, NULL, "--sigmf", error));
    return overwrite_try(data, "--sigmf", error);
}

ssk_status sigmf_write(const char *path, ssk_samples samples, const link_row *row, double snr_db,
                       ssk_error *error)
{
    char stem[SSK_PATH_SIZE];
    SSK_TRY(stem_of(path, stem, error));
    ssk_output data = {0};
    ssk_output meta = {0};
    json_t *metadata = metadata_of(samples, row, snr_db);
    ssk_status status =
        metadata ? ssk_output_open(&data, stem, ".sigmf-data", error) : SSK_FAIL_MEMORY(error);
    status = status == SSK_OK ? ssk_output_open(&meta, stem, ".sigmf-meta", error) : status;
    if (status == SSK_OK) {
        for (size_t i = 0; i < samples.length * samples.antennas; i++) {
            fwrite(&samples.values[i % samples.antennas * samples.length + i / samples.antennas],
                   sizeof(ssk_sample), 1, data.stream);
        }
        const bool dumped = json_dumpf(metadata, meta.stream, JSON_INDENT(2)) == 0;
        fputc('\n', meta.stream);
        status = dumped ? overwrite_commit(&data, error)
                        : SSK_FAIL(error, SSK_FAILED, "cannot write %.400s", meta.path);
    }
    status = status == SSK_OK ? overwrite_commit(&meta, error) : status;
    ssk_output_discard(&data);
    ssk_output_discard(&meta);
    json_decref(metadata);
    return status;
}
