#include <ssk/engine/request.h>

#include <ssk/core/array.h>
#include <ssk/engine/output.h>

#include <stdlib.h>
#include <string.h>

/* There follow the name of the study's file, its overrides, those of the point, and the file's
 * bytes. */
typedef struct request_head {
    char version[32];
    ssk_digest digest;
    uint64_t replication;
    size_t point;
    size_t study_overrides;
    size_t point_overrides;
    int engine;
    bool check_only;
    char prefix[SSK_PATH_SIZE];
} request_head;

/* The arrays of the results follow, in the order of their sizes here. */
typedef struct reply_head {
    ssk_error error;
    double cpu_seconds;
    ssk_results counts; /* Its pointers mean nothing. */
    size_t sizes[4];
} reply_head;

/* Each is its key, and then "=VALUE" or nothing, as two strings. */
static void write_overrides(ssk_overrides list, FILE *stream)
{
    for (size_t i = 0; i < list.count; i++) {
        const char *value = list.items[i].value;
        fprintf(stream, "%s%c%s%s%c", list.items[i].key, 0, value ? "=" : "", value ? value : "",
                0);
    }
}

static const char *next_text(const char **at)
{
    const char *text = *at;
    *at += strlen(text) + 1;
    return text;
}

static ssk_overrides read_overrides(const char **at, size_t count, ssk_arena *arena)
{
    ssk_override *list = ssk_arena_take(arena, count, sizeof *list);
    for (size_t i = 0; list && i < count; i++) {
        const char *key = next_text(at);
        const char *value = next_text(at);
        list[i] = (ssk_override){key, *value ? value + 1 : NULL, "the campaign"};
    }
    return (ssk_overrides){list, count};
}

ssk_status ssk_request_pack(const ssk_request *request, ssk_bytes *bytes, ssk_error *error)
{
    request_head head = {.version = SSK_VERSION,
                         .digest = ssk_scenario_digest(request->job.scenario),
                         .replication = request->job.seed.replication,
                         .point = request->point,
                         .study_overrides = request->of_study.count,
                         .point_overrides = request->of_point.count,
                         .engine = request->engine,
                         .check_only = request->check_only};
    SSK_TRY(ssk_path_print(head.prefix, error, "%s", request->job.output_prefix));
    *bytes = (ssk_bytes){0};
    FILE *stream = open_memstream(&bytes->data, &bytes->size);
    if (!stream) {
        return SSK_FAIL_MEMORY(error);
    }
    fwrite(&head, sizeof head, 1, stream);
    fprintf(stream, "%s%c", request->file.name, 0);
    write_overrides(request->of_study, stream);
    write_overrides(request->of_point, stream);
    fwrite(request->file.bytes, 1, request->file.size, stream);
    const bool whole = !ferror(stream);
    return fclose(stream) == 0 && whole && bytes->data ? SSK_OK : SSK_FAIL_MEMORY(error);
}

void ssk_study_forget(ssk_kept_study *kept)
{
    ssk_study_destroy(kept->study);
    ssk_arena_free(&kept->arena);
    *kept = (ssk_kept_study){0};
}

/* All but the job's scenario. It points into the bytes and the arena. */
static ssk_status unpack_request(ssk_bytes bytes, ssk_arena *arena, ssk_request *request,
                                 ssk_error *error)
{
    const request_head *head = (const request_head *)bytes.data;
    if (bytes.size < sizeof *head ||
        strncmp(head->version, SSK_VERSION, sizeof head->version) != 0) {
        return SSK_FAIL(error, SSK_FAILED,
                        "this engine belongs to ssksim " SSK_VERSION
                        ", and was called by another version");
    }
    *request =
        (ssk_request){.job = {.seed.replication = head->replication, .output_prefix = head->prefix},
                      .point = head->point,
                      .engine = head->engine,
                      .check_only = head->check_only};
    const char *at = (const char *)(head + 1);
    request->file.name = next_text(&at);
    request->of_study = read_overrides(&at, head->study_overrides, arena);
    request->of_point = read_overrides(&at, head->point_overrides, arena);
    request->file.bytes = at;
    request->file.size = (size_t)(bytes.data + bytes.size - at);
    return arena->failed ? SSK_FAIL_MEMORY(error) : SSK_OK;
}

ssk_status ssk_study_keep(ssk_kept_study *kept, ssk_bytes request, ssk_error *error)
{
    if (kept->study) {
        return SSK_OK;
    }
    ssk_request first;
    request.data = ssk_arena_copy(&kept->arena, request.data, request.size);
    SSK_TRY(request.data ? unpack_request(request, &kept->arena, &first, error)
                         : SSK_FAIL_MEMORY(error));
    ssk_messages faults = {0};
    const ssk_status status = ssk_study_read(&first.file, first.of_study.items,
                                             first.of_study.count, &kept->study, &faults);
    ssk_error_set(error, SSK_FAILED, "%s", faults.count ? faults.lines[0] : "");
    ssk_messages_free(&faults);
    return status == SSK_OK ? SSK_OK : SSK_FAILED;
}

/* The caller destroys the scenario. */
static ssk_status make_job(ssk_bytes bytes, ssk_kept_study *kept, ssk_arena *arena,
                           ssk_request *request, ssk_error *error)
{
    SSK_TRY(ssk_study_keep(kept, bytes, error));
    SSK_TRY(unpack_request(bytes, arena, request, error));
    ssk_scenario *scenario = NULL;
    SSK_TRY(ssk_study_scenario(kept->study, request->point, request->of_point.items,
                               request->of_point.count, &scenario, error));
    request->job.scenario = scenario;
    request->job.seed = (ssk_seed){scenario->seed, request->job.seed.replication};
    const ssk_digest digest = ssk_scenario_digest(scenario);
    return memcmp(&digest, &((const request_head *)bytes.data)->digest, sizeof digest) == 0
               ? SSK_OK
               : SSK_FAIL(error, SSK_FAILED,
                          "a file that the scenario reads has changed since the start");
}

static size_t reply_size(const reply_head *head)
{
    return sizeof *head + head->sizes[0] + head->sizes[1] + head->sizes[2] + head->sizes[3];
}

static ssk_bytes pack_reply(reply_head head, const ssk_results *results)
{
    if (head.error.status == SSK_OK && results->rows) {
        head.counts = *results;
        head.sizes[0] = ssk_results_rows(results) * sizeof *results->rows;
        head.sizes[1] = results->link_count * sizeof *results->links;
        head.sizes[2] = results->profile ? sizeof *results->profile : 0;
        head.sizes[3] = results->delay_words * sizeof *results->delays;
    }
    const void *arrays[] = {results->rows, results->links, results->profile, results->delays};
    ssk_bytes bytes = {malloc(reply_size(&head)), sizeof head};
    if (!bytes.data) {
        return (ssk_bytes){0};
    }
    memcpy(bytes.data, &head, sizeof head);
    for (size_t i = 0; i < SSK_COUNT(arrays); bytes.size += head.sizes[i++]) {
        memcpy(bytes.data + bytes.size, arrays[i] ? arrays[i] : "", head.sizes[i]);
    }
    return bytes;
}

ssk_bytes ssk_request_answer(ssk_bytes request, ssk_kept_study *kept, ssk_service *serve,
                             void *context)
{
    ssk_request unpacked = {0};
    ssk_arena arena = {0};
    ssk_results results = {0};
    reply_head head = {0};
    ssk_status status = make_job(request, kept, &arena, &unpacked, &head.error);
    if (status == SSK_OK) {
        status = serve(context, &unpacked, &results, &head.cpu_seconds, &head.error);
    }
    head.error.status = status;
    const ssk_bytes reply = pack_reply(head, &results);
    ssk_results_free(&results);
    ssk_scenario_destroy((ssk_scenario *)unpacked.job.scenario);
    ssk_arena_free(&arena);
    return reply;
}

ssk_status ssk_reply_unpack(ssk_bytes reply, ssk_results *results, double *cpu_seconds,
                            ssk_error *error)
{
    reply_head head;
    if (reply.size < sizeof head) {
        return SSK_FAIL(error, SSK_FAILED, "the engine gave no answer");
    }
    memcpy(&head, reply.data, sizeof head);
    if (head.error.status != SSK_OK) {
        return SSK_FAIL(error, head.error.status, "%.*s", SSK_MESSAGE_SIZE - 1, head.error.message);
    }
    if (reply.size != reply_size(&head)) {
        return SSK_FAIL(error, SSK_FAILED, "the engine's answer is cut off");
    }
    void *arrays[SSK_COUNT(head.sizes)] = {NULL};
    bool failed = false;
    for (size_t i = 0, at = sizeof head; i < SSK_COUNT(arrays); at += head.sizes[i++]) {
        if (head.sizes[i] > 0 && (arrays[i] = malloc(head.sizes[i]))) {
            memcpy(arrays[i], reply.data + at, head.sizes[i]);
        }
        failed |= head.sizes[i] > 0 && !arrays[i];
    }
    *cpu_seconds = head.cpu_seconds;
    *results = head.counts;
    results->rows = arrays[0];
    results->links = arrays[1];
    results->profile = arrays[2];
    results->delays = arrays[3];
    return failed ? SSK_FAIL_MEMORY(error) : SSK_OK;
}
