/* Scenarios from text. */
#ifndef TEST_STUDIES_H
#define TEST_STUDIES_H

#include "support/test.h"

#include <ssk/scenarios/study_text.h>

#define TWO_NODES "nodes: [{name: a}, {name: b, position: [10, 0]}]\nflows: [{from: a, to: b}]\n"
#define SMALLEST "duration: 1s\n" TWO_NODES

static inline ssk_file file_of(const char *name, const char *text)
{
    return (ssk_file){name, text, strlen(text)};
}

static inline const char *joined(const ssk_messages *messages)
{
    const char *text = "";
    for (size_t i = 0; i < messages->count; i++) {
        text = text_of("%s%s\n", text, messages->lines[i]);
    }
    return text;
}

/* Each on a line. */
static inline const char *faults_of(const char *text)
{
    const ssk_file file = file_of("s.yaml", text);
    ssk_messages faults = {0};
    ssk_study *study = NULL;
    ck_that(ssk_study_read(&file, NULL, 0, &study, &faults) == SSK_INVALID && !study);
    const char *lines = joined(&faults);
    ssk_messages_free(&faults);
    return lines;
}

typedef struct loaded {
    ssk_study *study;
    ssk_scenario *scenario; /* The first point. */
} loaded;

static inline loaded load_file(ssk_file file)
{
    ssk_messages faults = {0};
    loaded parsed = {0};
    const ssk_status status = ssk_study_read(&file, NULL, 0, &parsed.study, &faults);
    test_expect(status == SSK_OK, __FILE__, __LINE__, "%s in:\n%s", joined(&faults), file.bytes);
    ck_ok(ssk_study_scenario(parsed.study, 0, NULL, 0, &parsed.scenario, &test_error));
    return parsed;
}

static inline loaded load(const char *text)
{
    return load_file(file_of("s.yaml", text));
}

static inline void unload(loaded parsed)
{
    ssk_scenario_destroy(parsed.scenario);
    ssk_study_destroy(parsed.study);
}

/* Stands for all the settings that a run depends on. */
static inline const char *digest_of(loaded parsed)
{
    char text[SSK_DIGEST_TEXT_SIZE];
    const ssk_digest digest = ssk_scenario_digest(parsed.scenario);
    ssk_digest_text(&digest, text);
    unload(parsed);
    return text_of("%s", text);
}

/* The text in another encoding, with CRLF line ends. */
static inline ssk_file recoded(const char *name, const char *text, const char *encoding,
                               bool marked)
{
    write_file("plain", text_of("%s%s", marked ? "\xef\xbb\xbf" : "", text));
    const size_t size = strtoul(
        shell_ok("sed 's/$/\\r/' plain | iconv -f UTF-8 -t %s | tee recoded | wc -c", encoding),
        NULL, 10);
    return (ssk_file){name, read_file("recoded"), size};
}

#endif
