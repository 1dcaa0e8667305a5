#include <ssk/engine/request.h>

#include <ssk/core/array.h>
#include <ssk/engine/output.h>

#include <stdlib.h>
#include <string.h>

/* The filled-in scenario follows. */
typedef struct request_head {
    char version[32];
    ssk_digest digest;
    uint64_t replication;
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

ssk_status ssk_request_pack(const ssk_request *request, ssk_bytes *bytes, ssk_error *error)
{
    request_head head = {SSK_VERSION,
                         ssk_scenario_digest(request->job.scenario),
                         request->job.seed.replication,
                         request->engine,
                         request->check_only,
                         ""};
    SSK_TRY(ssk_path_print(head.prefix, error, "%s", request->job.output_prefix));
    *bytes = (ssk_bytes){0};
    FILE *stream = open_memstream(&bytes->data, &bytes->size);
    if (!stream) {
        return SSK_FAIL_MEMORY(error);
    }
    fwrite(&head, sizeof head, 1, stream);
    const ssk_status status = ssk_scenario_write(request->job.scenario, stream, error);
    const bool whole = !ferror(stream);
    return fclose(stream) == 0 && whole && bytes->data ? status : SSK_FAIL_MEMORY(error);
}

/* The caller destroys the study and the scenario. */
static ssk_status unpack_request(ssk_bytes bytes, ssk_request *request, ssk_study **study,
                                 ssk_error *error)
{
    const request_head *head = (const request_head *)bytes.data;
    if (bytes.size < sizeof *head ||
        strncmp(head->version, SSK_VERSION, sizeof head->version) != 0) {
        return SSK_FAIL(error, SSK_FAILED,
                        "this engine belongs to ssksim " SSK_VERSION
                        ", and was called by another version");
    }
    const ssk_file file = {"scenario", bytes.data + sizeof *head, bytes.size - sizeof *head};
    ssk_messages faults = {0};
    const ssk_status status = ssk_study_read(&file, NULL, 0, study, &faults);
    ssk_error_set(error, SSK_FAILED, "%s", faults.count ? faults.lines[0] : "");
    ssk_messages_free(&faults);
    ssk_scenario *scenario = NULL;
    SSK_TRY(status == SSK_OK ? ssk_study_scenario(*study, 0, NULL, 0, &scenario, error)
                             : SSK_FAILED);
    request->job = (ssk_job){.scenario = scenario,
                             .seed = {scenario->seed, head->replication},
                             .output_prefix = head->prefix};
    request->engine = head->engine;
    request->check_only = head->check_only;
    const ssk_digest digest = ssk_scenario_digest(scenario);
    return memcmp(&digest, &head->digest, sizeof digest) == 0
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

ssk_bytes ssk_request_answer(ssk_bytes request, ssk_service *serve, void *context)
{
    ssk_request unpacked = {0};
    ssk_study *study = NULL;
    ssk_results results = {0};
    reply_head head = {0};
    ssk_status status = unpack_request(request, &unpacked, &study, &head.error);
    if (status == SSK_OK) {
        status = serve(context, &unpacked, &results, &head.cpu_seconds, &head.error);
    }
    head.error.status = status;
    const ssk_bytes reply = pack_reply(head, &results);
    ssk_results_free(&results);
    ssk_scenario_destroy((ssk_scenario *)unpacked.job.scenario);
    ssk_study_destroy(study);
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
