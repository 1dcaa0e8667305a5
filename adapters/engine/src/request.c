#include <ssk/engine/request.h>

#include <ssk/core/array.h>
#include <ssk/engine/output.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* The filled-in scenario follows. */
typedef struct request_head {
    char version[32];
    ssk_digest digest;
    uint64_t replication;
    int engine;
    bool check_only;
    char prefix[SSK_PATH_SIZE];
} request_head;

/* The rows follow, and then the links and the delays. */
typedef struct reply_head {
    ssk_error error;
    double cpu_seconds;
    size_t flow_count;
    size_t node_count;
    size_t link_count;
    size_t delay_words;
    bool has_profile;
    ssk_run_profile profile;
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

ssk_status ssk_request_unpack(ssk_bytes bytes, ssk_request *request, ssk_error *error)
{
    const request_head *head = (const request_head *)bytes.data;
    *request = (ssk_request){0};
    if (bytes.size < sizeof *head ||
        strncmp(head->version, SSK_VERSION, sizeof head->version) != 0) {
        return SSK_FAIL(error, SSK_FAILED,
                        "this engine belongs to ssksim " SSK_VERSION
                        ", and was called by another version");
    }
    const ssk_file file = {"scenario", bytes.data + sizeof *head, bytes.size - sizeof *head};
    ssk_messages faults = {0};
    const ssk_status status = ssk_study_read(&file, NULL, 0, &request->study, &faults);
    ssk_error_set(error, SSK_FAILED, "%s", faults.count ? faults.lines[0] : "");
    ssk_messages_free(&faults);
    ssk_scenario *scenario = NULL;
    SSK_TRY(status == SSK_OK ? ssk_study_scenario(request->study, 0, NULL, 0, &scenario, error)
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

void ssk_request_free(ssk_request *request)
{
    ssk_scenario_destroy((ssk_scenario *)request->job.scenario);
    ssk_study_destroy(request->study);
}

ssk_bytes ssk_reply_pack(ssk_status status, const ssk_results *results, double cpu_seconds,
                         const ssk_error *error)
{
    const size_t rows =
        status == SSK_OK && results->rows ? ssk_results_rows(results) * sizeof *results->rows : 0;
    const size_t links = rows ? results->link_count * sizeof *results->links : 0;
    const size_t delays = rows ? results->delay_words * sizeof *results->delays : 0;
    reply_head *head = calloc(1, sizeof *head + rows + links + delays);
    if (!head) {
        return (ssk_bytes){0};
    }
    ssk_error_set(&head->error, status, "%s", status == SSK_OK ? "" : error->message);
    head->cpu_seconds = cpu_seconds;
    if (rows) {
        head->flow_count = results->flow_count;
        head->node_count = results->node_count;
        memcpy(head + 1, results->rows, rows);
    }
    if (rows && results->profile) {
        head->has_profile = true;
        head->profile = *results->profile;
    }
    if (links) {
        head->link_count = results->link_count;
        memcpy((char *)(head + 1) + rows, results->links, links);
    }
    if (delays) {
        head->delay_words = results->delay_words;
        memcpy((char *)(head + 1) + rows + links, results->delays, delays);
    }
    return (ssk_bytes){(char *)head, sizeof *head + rows + links + delays};
}

/* From malloc. NULL for no bytes, and without memory, which also sets `failed`. */
static void *copy_of(const void *bytes, size_t size, bool *failed)
{
    void *copy = size > 0 ? malloc(size) : NULL;
    *failed |= size > 0 && !copy;
    return copy ? memcpy(copy, bytes, size) : NULL;
}

ssk_status ssk_reply_unpack(ssk_bytes bytes, ssk_results *results, double *cpu_seconds,
                            ssk_error *error)
{
    reply_head head;
    if (bytes.size < sizeof head) {
        return SSK_FAIL(error, SSK_FAILED, "the engine gave no answer");
    }
    memcpy(&head, bytes.data, sizeof head);
    if (head.error.status != SSK_OK) {
        return SSK_FAIL(error, head.error.status, "%.*s", SSK_MESSAGE_SIZE - 1, head.error.message);
    }
    *cpu_seconds = head.cpu_seconds;
    const size_t size = (1 + head.flow_count + head.node_count) * sizeof *results->rows;
    if (head.node_count == 0) {
        return SSK_OK;
    }
    const size_t links = head.link_count * sizeof *results->links;
    const size_t delays = head.delay_words * sizeof *results->delays;
    if (bytes.size != sizeof head + size + links + delays) {
        return SSK_FAIL(error, SSK_FAILED, "the engine's answer is cut off");
    }
    SSK_TRY(ssk_results_init(results, head.flow_count, head.node_count, error));
    memcpy(results->rows, bytes.data + sizeof head, size);
    bool failed = false;
    results->profile = copy_of(&head.profile, head.has_profile ? sizeof head.profile : 0, &failed);
    results->links = copy_of(bytes.data + sizeof head + size, links, &failed);
    results->link_count = head.link_count;
    results->delays = copy_of(bytes.data + sizeof head + size + links, delays, &failed);
    results->delay_words = head.delay_words;
    return failed ? SSK_FAIL_MEMORY(error) : SSK_OK;
}

bool ssk_bytes_read(int descriptor, ssk_bytes *bytes, size_t *capacity)
{
    if (SSK_RESERVE(bytes->data, *capacity, bytes->size + BUFSIZ, NULL) != SSK_OK) {
        return false;
    }
    const ssize_t count = read(descriptor, bytes->data + bytes->size, *capacity - bytes->size);
    bytes->size += count > 0 ? (size_t)count : 0;
    return count > 0 || (count < 0 && errno == EINTR);
}

bool ssk_bytes_write(int socket, const void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t count = send(socket, (const char *)data + done, size - done, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR) {
            return false;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}
