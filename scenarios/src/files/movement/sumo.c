/* SUMO's floating-car data, which `sumo --fcd-output` writes:
 *
 *     <fcd-export>
 *         <timestep time="0.00">
 *             <vehicle id="bus" x="5.00" y="0.00" .../>
 *
 * Each vehicle and person is a node. */
#include "files/movement/movement.h"
#include "files/movement/samples.h"
#include "files/other_formats.h"
#include "files/text.h"

#include <ssk/core/array.h>
#include <ssk/core/map.h>
#include <ssk/core/stream.h>
#include <ssk/scenarios/quantity.h>

#include <expat.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define CHUNK ((size_t)1 << 20)

/* A vehicle or a person. */
typedef struct traveller {
    const char *id;
    bool is_person;
    bool has_gap;
    size_t last_step;
} traveller;

typedef struct fcd_reader {
    XML_Parser parser;
    const char *file_name;
    ssk_arena *arena;
    ssk_error *error;
    ssk_status status;
    size_t depth;
    bool in_step;
    bool geographic;
    size_t step_count;
    double time_s;   /* Of the latest time step. */
    double step_s;   /* The shortest time between two of them. */
    ssk_map indices; /* From traveller_key to the traveller's index, plus 1. */
    traveller *travellers;
    size_t traveller_count;
    size_t traveller_capacity;
    ssk_position_sample *samples;
    size_t sample_count;
    size_t sample_capacity;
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
    ssk_fail_at((reader)->file_name, current_line(reader), (reader)->error, __VA_ARGS__)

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

static ssk_status start_step(fcd_reader *reader, const XML_Char **attributes)
{
    double time_s = 0;
    const char *text = attribute(attributes, "time");
    if (!parse_time(text, &time_s)) {
        return FAIL_HERE(reader, "a timestep needs a time from 0 to 1e9 s, not \"%.40s\"", text);
    }
    if (reader->step_count++ > 0) {
        if (time_s <= reader->time_s) {
            return FAIL_HERE(reader, "times must rise, but %.10g s follows %.10g s", time_s,
                             reader->time_s);
        }
        reader->step_s = fmin(reader->step_s, time_s - reader->time_s);
    }
    reader->time_s = time_s;
    return SSK_OK;
}

/* A person may have a vehicle's id. */
static uint64_t traveller_key(const char *id, bool is_person)
{
    return ssk_hash_mix(ssk_hash_text(id), is_person);
}

/* Adds the traveller if it is new, and marks it as seen in this step. */
static ssk_status find_traveller(fcd_reader *reader, const char *id, bool is_person, size_t *index)
{
    const uint64_t known = ssk_map_get(&reader->indices, traveller_key(id, is_person));
    if (known) {
        *index = known - 1;
        traveller *seen = &reader->travellers[*index];
        if (seen->last_step == reader->step_count) {
            return FAIL_HERE(reader, "\"%.60s\" is in this timestep twice", id);
        }
        seen->has_gap |= seen->last_step + 1 < reader->step_count;
        seen->last_step = reader->step_count;
        return SSK_OK;
    }
    *index = reader->traveller_count;
    if (*index == SSK_MAX_NODES) {
        return FAIL_HERE(reader, "the nodes are more than the limit of %d", SSK_MAX_NODES);
    }
    SSK_TRY(SSK_RESERVE(reader->travellers, reader->traveller_capacity, *index + 1, reader->error));
    reader->travellers[reader->traveller_count++] = (traveller){
        ssk_arena_copy(reader->arena, id, strlen(id)), is_person, false, reader->step_count};
    return reader->travellers[*index].id
               ? ssk_map_set(&reader->indices, traveller_key(id, is_person), *index + 1,
                             reader->error)
               : SSK_FAIL_MEMORY(reader->error);
}

static ssk_status add_sample(fcd_reader *reader, const char *element, const XML_Char **attributes)
{
    static const char *const axes[] = {"x", "y", "z"};
    const char *id = attribute(attributes, "id");
    double at[3] = {0, 0, 0};
    if (!*id) {
        return FAIL_HERE(reader, "this %s has no id", element);
    }
    for (size_t i = 0; i < (*attribute(attributes, "z") ? 3 : 2); i++) {
        const char *text = attribute(attributes, axes[i]);
        const char *end = ssk_number_scan(text, '.', &at[i]);
        if (!end || *end || fabs(at[i]) > SSK_MAX_COORDINATE_M) {
            return FAIL_HERE(reader, "\"%.60s\" needs a number within 1e9 for %s, not \"%.40s\"",
                             id, axes[i], text);
        }
    }
    size_t node = 0;
    SSK_TRY(find_traveller(reader, id, strcmp(element, "person") == 0, &node));
    SSK_TRY(SSK_RESERVE(reader->samples, reader->sample_capacity, reader->sample_count + 1,
                        reader->error));
    reader->samples[reader->sample_count++] =
        (ssk_position_sample){node, {reader->time_s, {at[0], at[1], at[2]}}};
    return SSK_OK;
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
        return reader->in_step ? start_step(reader, attributes) : SSK_OK;
    }
    if (reader->in_step && (strcmp(name, "vehicle") == 0 || strcmp(name, "person") == 0)) {
        return add_sample(reader, name, attributes);
    }
    return SSK_OK;
}

static void XMLCALL on_start(void *data, const XML_Char *name, const XML_Char **attributes)
{
    fcd_reader *reader = data;
    reader->depth++;
    if (reader->status == SSK_OK) {
        reader->status = read_element(reader, name, attributes);
    }
}

static void XMLCALL on_end(void *data, const XML_Char *name)
{
    (void)name;
    ((fcd_reader *)data)->depth--;
}

/* SUMO lists its options in a comment. With this one, x and y are longitude and latitude. */
static void XMLCALL on_comment(void *data, const XML_Char *text)
{
    ((fcd_reader *)data)->geographic |= strstr(text, "<fcd-output.geo value=\"true\"") != NULL;
}

static ssk_status parse_xml(fcd_reader *reader, const ssk_file *file)
{
    XML_SetUserData(reader->parser, reader);
    XML_SetElementHandler(reader->parser, on_start, on_end);
    XML_SetCommentHandler(reader->parser, on_comment);
    bool well_formed = true;
    for (size_t at = 0; well_formed && reader->status == SSK_OK && at <= file->size; at += CHUNK) {
        const size_t size = SSK_MIN(file->size - at, CHUNK);
        well_formed =
            XML_Parse(reader->parser, file->bytes + at, (int)size, size < CHUNK) == XML_STATUS_OK;
    }
    SSK_TRY(reader->status);
    const enum XML_Error cause = XML_GetErrorCode(reader->parser);
    if (cause == XML_ERROR_NO_MEMORY) {
        return SSK_FAIL_MEMORY(reader->error);
    }
    if (!well_formed) {
        const bool cut_off = reader->depth > 0 &&
                             (cause == XML_ERROR_NO_ELEMENTS || cause == XML_ERROR_UNCLOSED_TOKEN);
        return cut_off
                   ? FAIL_HERE(reader, "the XML is cut off; did SUMO finish?")
                   : FAIL_HERE(reader, "this is not the XML of `sumo --fcd-output FILE.xml`: %s",
                               XML_ErrorString(cause));
    }
    if (reader->sample_count == 0) {
        return SSK_FAIL(reader->error, SSK_INVALID, "%s: no timestep holds a vehicle or a person",
                        file->name);
    }
    return SSK_OK;
}

/* A node appears with its first sample, and leaves one step after its last, unless that ends the
 * file. */
static ssk_status make_nodes(const fcd_reader *reader, ssk_movement_trace *result)
{
    ssk_movements *movements = &result->movements;
    movements->count = reader->traveller_count;
    SSK_TRY(ssk_samples_to_traces(reader->samples, reader->sample_count, reader->arena, movements,
                                  reader->error));
    movements->ids = ssk_arena_take(reader->arena, movements->count, sizeof *movements->ids);
    for (size_t i = 0; movements->ids && i < movements->count; i++) {
        const traveller *who = &reader->travellers[i];
        ssk_mobility *node = &movements->nodes[i];
        const bool id_is_taken =
            who->is_person && ssk_map_get(&reader->indices, traveller_key(who->id, false));
        movements->ids[i] =
            id_is_taken ? ssk_arena_print(reader->arena, "person-%s", who->id) : who->id;
        node->present_from_s = node->trace->time_s;
        if (who->last_step < reader->step_count) {
            const double last_s = node->trace[node->trace_count - 1].time_s;
            node->present_until_s = fmax(last_s + reader->step_s, nextafter(last_s, INFINITY));
        }
        result->nodes_with_gaps += who->has_gap;
    }
    result->coordinates = reader->geographic ? SSK_COORDINATES_LON_LAT : SSK_COORDINATES_AUTO;
    return reader->arena->failed ? SSK_FAIL_MEMORY(reader->error) : SSK_OK;
}

ssk_status ssk_parse_sumo(const ssk_file *file, ssk_arena *arena, ssk_movement_trace *result,
                          ssk_error *error)
{
    SSK_TRY(ssk_refuse_binary_format(file, error));
    fcd_reader reader = {.parser = XML_ParserCreate(NULL),
                         .file_name = file->name,
                         .arena = arena,
                         .error = error,
                         .step_s = INFINITY};
    if (!reader.parser) {
        return SSK_FAIL_MEMORY(error);
    }
    ssk_status status = parse_xml(&reader, file);
    if (status == SSK_OK) {
        status = make_nodes(&reader, result);
    }
    XML_ParserFree(reader.parser);
    ssk_map_free(&reader.indices);
    free(reader.travellers);
    free(reader.samples);
    return status;
}
