/* SUMO's floating-car data, which `sumo --fcd-output` writes:
 *
 *     <fcd-export>
 *         <timestep time="0.00">
 *             <vehicle id="bus" x="5.00" y="0.00" speed="13.89" .../>
 *
 * Each vehicle and person is a node. */
#include "files/movement/traffic_steps.h"

#include <ssk/core/array.h>
#include <ssk/core/quantity.h>
#include <ssk/core/word_list.h>

#include <expat.h>
#include <math.h>
#include <string.h>

/* With this option of SUMO's, x and y are longitude and latitude. */
#define GEO_OPTION "fcd-output.geo"

typedef struct fcd_reader {
    XML_Parser parser;
    ssk_status status;
    size_t depth;
    bool in_step;
    ssk_traffic_steps steps;
} fcd_reader;

static size_t current_line(const fcd_reader *reader)
{
#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
    return (size_t)XML_GetCurrentLineNumber64(reader->parser);
#else
    return XML_GetCurrentLineNumber(reader->parser);
#endif
}

#define FAIL_HERE(reader, ...)                                                                     \
    ssk_fail_at((reader)->steps.file_name, current_line(reader), (reader)->steps.error, __VA_ARGS__)

/* Or "". */
static const char *attribute(const XML_Char **attributes, const char *name)
{
    for (; *attributes; attributes += 2) {
        if (strcmp(*attributes, name) == 0) {
            return attributes[1];
        }
    }
    return "";
}

/* Seconds, or [D:]H:M:S as --human-readable-time writes it. */
static bool parse_time(const char *text, double *time_s)
{
    static const double seconds_per_field[] = {1, 60, 3600, 86400};
    double fields[SSK_COUNT(seconds_per_field)];
    size_t count = 0;
    do {
        text = ssk_number_scan(text + (count > 0), '.', &fields[count]);
    } while (text && ++count < SSK_COUNT(fields) && *text == ':');
    *time_s = 0;
    for (size_t i = 0; i < count; i++) {
        *time_s += fields[count - 1 - i] * seconds_per_field[i];
    }
    return text && !*text && *time_s >= 0 && *time_s <= SSK_MAX_DURATION_S;
}

static ssk_status read_step(fcd_reader *reader, const XML_Char **attributes)
{
    double time_s = 0;
    const char *text = attribute(attributes, "time");
    if (!parse_time(text, &time_s)) {
        return FAIL_HERE(reader, "a timestep needs a time from 0 to 1e9 s, not \"%.40s\"", text);
    }
    return ssk_traffic_steps_begin(&reader->steps, time_s);
}

static ssk_status read_traveller(fcd_reader *reader, const char *element,
                                 const XML_Char **attributes)
{
    /* The first two are required. */
    static const char *const names[] = {"x", "y", "z", "speed"};
    double values[] = {0, 0, 0, NAN};
    const char *id = attribute(attributes, "id");
    if (!*id) {
        return FAIL_HERE(reader, "this %s has no id", element);
    }
    for (size_t i = 0; i < SSK_COUNT(names); i++) {
        const char *text = attribute(attributes, names[i]);
        const char *end = i < 2 || *text ? ssk_number_scan(text, '.', &values[i]) : "";
        if (!end || *end || fabs(values[i]) > SSK_MAX_COORDINATE_M) {
            return FAIL_HERE(reader, "\"%.60s\" needs a number within 1e9 for %s, not \"%.40s\"",
                             id, names[i], text);
        }
    }
    double angle = 0;
    const char *angle_end = ssk_number_scan(attribute(attributes, "angle"), '.', &angle);
    const ssk_sighting sighting = {
        .id = id,
        .is_person = strcmp(element, "person") == 0,
        .point = {values[0], values[1], values[2]},
        .speed = fabs(values[3]),
        .bearing_deg = angle_end && !*angle_end && fabs(angle) <= 360 ? angle : NAN};
    return ssk_traffic_steps_add(&reader->steps, &sighting);
}

/* SUMO lists its options at the top, each with the value that it was given. */
static void read_geo_option(fcd_reader *reader, const char *value)
{
    if (reader->steps.coordinates == SSK_COORDINATES_AUTO &&
        ssk_word_rank("true yes on 1", value, strcspn(value, "\"'"))) {
        reader->steps.coordinates = SSK_COORDINATES_LON_LAT;
    }
}

static ssk_status read_element(fcd_reader *reader, const char *name, const XML_Char **attributes)
{
    if (reader->depth == 1 && strcmp(name, "fcd-export") != 0) {
        return FAIL_HERE(
            reader,
            "this XML holds <%.40s>, not the <fcd-export> that `sumo --fcd-output FILE` writes",
            name);
    }
    if (reader->depth == 2) {
        reader->in_step = strcmp(name, "timestep") == 0;
        return reader->in_step ? read_step(reader, attributes) : SSK_OK;
    }
    if (reader->in_step && (strcmp(name, "vehicle") == 0 || strcmp(name, "person") == 0)) {
        return read_traveller(reader, name, attributes);
    }
    if (!reader->in_step && strcmp(name, GEO_OPTION) == 0) {
        read_geo_option(reader, attribute(attributes, "value"));
    }
    return SSK_OK;
}

static void XMLCALL on_start(void *data, const XML_Char *name, const XML_Char **attributes)
{
    fcd_reader *reader = data;
    reader->depth++;
    reader->steps.line = current_line(reader);
    if (reader->status == SSK_OK) {
        reader->status = read_element(reader, name, attributes);
    }
}

static void XMLCALL on_end(void *data, const XML_Char *name)
{
    (void)name;
    ((fcd_reader *)data)->depth--;
}

/* Unless --write-metadata makes elements of them, the options stand in a comment. */
static void XMLCALL on_comment(void *data, const XML_Char *text)
{
    static const char start[] = "<" GEO_OPTION " value=\"";
    const char *option = strstr(text, start);
    if (option) {
        read_geo_option(data, option + strlen(start));
    }
}

/* XML names its own encoding, so Expat gets the bytes as they are. */
static ssk_status parse_xml(fcd_reader *reader, ssk_input *input)
{
    XML_SetUserData(reader->parser, reader);
    XML_SetElementHandler(reader->parser, on_start, on_end);
    XML_SetCommentHandler(reader->parser, on_comment);
    bool well_formed = true;
    for (size_t size = SSK_CHUNK_BYTES; well_formed && size == SSK_CHUNK_BYTES;) {
        char *chunk = XML_GetBuffer(reader->parser, (int)SSK_CHUNK_BYTES);
        SSK_TRY(chunk ? ssk_input_read(input, chunk, SSK_CHUNK_BYTES, &size, reader->steps.error)
                      : SSK_FAIL_MEMORY(reader->steps.error));
        if (input->given_bytes == size) {
            SSK_TRY(ssk_refuse_binary_format(&(ssk_file){input->name, chunk, size},
                                             reader->steps.error));
        }
        well_formed =
            XML_ParseBuffer(reader->parser, (int)size, size < SSK_CHUNK_BYTES) == XML_STATUS_OK;
        SSK_TRY(reader->status);
    }
    const enum XML_Error cause = XML_GetErrorCode(reader->parser);
    if (cause == XML_ERROR_NO_MEMORY) {
        return SSK_FAIL_MEMORY(reader->steps.error);
    }
    if (!well_formed) {
        const bool cut_off = reader->depth > 0 &&
                             (cause == XML_ERROR_NO_ELEMENTS || cause == XML_ERROR_UNCLOSED_TOKEN);
        return cut_off
                   ? FAIL_HERE(reader, "the XML is cut off; did SUMO finish?")
                   : FAIL_HERE(reader, "this is not the XML of `sumo --fcd-output FILE.xml`: %s",
                               XML_ErrorString(cause));
    }
    if (reader->steps.sample_count == 0) {
        return ssk_fail_at(input->name, 0, reader->steps.error,
                           "no timestep holds a vehicle or a person");
    }
    return SSK_OK;
}

ssk_status ssk_parse_sumo(ssk_input *input, ssk_arena *arena, void *content, ssk_error *error)
{
    fcd_reader reader = {.parser = XML_ParserCreate(NULL),
                         .steps = {.file_name = input->name,
                                   .arena = arena,
                                   .error = error,
                                   .coordinates = input->hints.coordinates,
                                   .indices.arena = input->scratch,
                                   .scratch = input->scratch}};
    if (!reader.parser) {
        return SSK_FAIL_MEMORY(error);
    }
    const ssk_status status = parse_xml(&reader, input);
    XML_ParserFree(reader.parser);
    return status == SSK_OK ? ssk_traffic_steps_finish(&reader.steps, content) : status;
}
