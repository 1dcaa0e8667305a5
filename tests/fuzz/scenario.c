/* A study with its sweep, cases and overrides. Written out and read again, it must be the same.
 * Lines at the start of the input of the form !KEY=VALUE are overrides. */
#include "fence.h"
#include "fuzz.h"

#include <ssk/scenarios/study_text.h>

#define MAX_OVERRIDES 4
/* Some hundred points or some thousand nodes. Larger studies try the paths of failure instead. */
#define RATION ((size_t)2 << 20)

static ssk_study *read_study(ssk_file file, const ssk_override *overrides, size_t count,
                             bool must_hold)
{
    ssk_messages faults = {0};
    ssk_study *study = NULL;
    fence_ration(RATION);
    const ssk_status status = ssk_study_read(&file, overrides, count, &study, &faults);
    fence_ration(SIZE_MAX);
    require((status == SSK_OK) == (faults.count == 0));
    if (must_hold && status == SSK_INVALID) {
        fprintf(stderr, "%s\nin\n%s\n", faults.lines[0], file.bytes);
        abort();
    }
    ssk_messages_free(&faults);
    return study;
}

static ssk_digest digest_of(const ssk_study *study, size_t point)
{
    ssk_scenario *scenario = NULL;
    require(ssk_study_scenario(study, point, NULL, 0, &scenario, NULL) == SSK_OK);
    const ssk_digest digest = ssk_scenario_digest(scenario);
    ssk_scenario_destroy(scenario);
    return digest;
}

static void compare(const ssk_study *study, const ssk_study *again)
{
    const size_t points = ssk_study_points(study);
    require(ssk_study_points(again) == points && ssk_study_axes(again) == ssk_study_axes(study));
    for (size_t point = 0; point < points; point += 1 + points / 3) {
        const ssk_digest digests[] = {digest_of(study, point), digest_of(again, point)};
        require(memcmp(&digests[0], &digests[1], sizeof *digests) == 0);
        for (size_t axis = 0; axis < ssk_study_axes(study); axis++) {
            require(ssk_study_value(study, point, axis) && ssk_study_value(again, point, axis));
        }
    }
}

static void write_and_read(const ssk_study *study)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    require(stream && ssk_study_write(study, NULL, stream, NULL) == SSK_OK && fclose(stream) == 0);
    ssk_study *again = read_study((ssk_file){fence_scenario_path(), text, size}, NULL, 0, true);
    if (again) {
        compare(study, again);
    }
    ssk_study_destroy(again);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = string_of(data, size);
    char *rest = text;
    ssk_override overrides[MAX_OVERRIDES];
    size_t count = 0;
    while (count < MAX_OVERRIDES && *rest == '!' && strchr(rest, '\n')) {
        char *value = strsep(&rest, "\n") + 1;
        const char *key = strsep(&value, "=");
        overrides[count++] = (ssk_override){key, value, "--set"};
    }
    const size_t used = (size_t)(rest - text);
    const ssk_file file = {fence_scenario_path(), (const char *)data + used, size - used};
    ssk_study *study = read_study(file, overrides, count, false);
    if (study) {
        write_and_read(study);
    }
    ssk_study_destroy(study);
    free(text);
    return 0;
}
