/* The result files. All are written before any takes its name, so a folder holds one campaign's
 * set. */
#include "cli/console.h"
#include "study/findings.h"

#include <ssk/engine/output.h>

#include <dirent.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define MAX_ANSWERS_SHOWN 12

enum {
    SUMMARY,
    FLOWS,
    NODES,
    TIMING,
    SCENARIO,
    REPORT,
    FILES
};
static const char *const file_names[FILES] = {"/summary.csv", "/flows.csv",     "/nodes.csv",
                                              "/timing.csv",  "/scenario.yaml", "/report.html"};

typedef struct publisher {
    store *store;
    record record;
    findings findings;
    ssk_output files[FILES];
    topology shape;
    const char *shape_key;
    pool (*pools)[SSK_FIGURE_COUNT];
    table details[2]; /* Of the flows, and of the nodes. */
    DIR *folder;
} publisher;

static ssk_status load_shape(publisher *own, const variant *one, ssk_error *error)
{
    if (!own->shape_key || strcmp(own->shape_key, one->topology) != 0) {
        SSK_TRY(store_read_topology(own->store, one->topology, &own->shape, error));
        own->shape_key = one->topology;
    }
    return SSK_OK;
}

static ssk_status pass_over_runs(publisher *own, const variant *one, size_t count,
                                 void (*take)(pool *own, ssk_quotient run), ssk_error *error)
{
    for (size_t run = 0; run < one->replications; run++) {
        const void *bytes = NULL;
        SSK_TRY(store_read_rows(own->store, one->key, run, count, &bytes, error));
        for (size_t row = 0; row < count; row++) {
            ssk_figures figures;
            memcpy(&figures, (const char *)bytes + row * sizeof figures, sizeof figures);
            for (size_t i = 0; i < SSK_FIGURE_COUNT; i++) {
                take(&own->pools[row][i], ssk_figures_quotient(&figures, (ssk_figure)i));
            }
        }
    }
    return SSK_OK;
}

static ssk_status pool_rows(publisher *own, const variant *one, size_t count, ssk_error *error)
{
    free(own->pools);
    own->pools = calloc(count, sizeof *own->pools);
    SSK_TRY(own->pools ? pass_over_runs(own, one, count, pool_add, error) : SSK_FAIL_MEMORY(error));
    return pass_over_runs(own, one, count, pool_leave_out, error);
}

static ssk_status write_details(publisher *own, const variant *one, ssk_error *error)
{
    SSK_TRY(load_shape(own, one, error));
    const topology *shape = &own->shape;
    SSK_TRY(pool_rows(own, one, shape->flow_count + shape->node_count, error));
    for (size_t i = 0; i < shape->flow_count + shape->node_count; i++) {
        const bool of_node = i >= shape->flow_count;
        table *rows = &own->details[of_node];
        const bool first = !rows->closed;
        add_labels(&own->record, one, rows);
        if (of_node) {
            const ssk_node *node = &shape->nodes[i - shape->flow_count];
            table_text(rows, "node", ROLE_KEY, node->name);
            table_number(rows, "x", ROLE_KEY, node->position.x);
            table_number(rows, "y", ROLE_KEY, node->position.y);
            table_number(rows, "z", ROLE_KEY, node->position.z);
        } else {
            table_text(rows, "from", ROLE_KEY, shape->nodes[shape->flows[i][0]].name);
            table_text(rows, "to", ROLE_KEY,
                       shape->flows[i][1] == SSK_EVERYONE ? "broadcast"
                                                          : shape->nodes[shape->flows[i][1]].name);
        }
        add_figures(own->pools[i], one->replications, 0, rows);
        table_end_row(rows);
        SSK_TRY(table_drain(rows, first, own->files[FLOWS + of_node].stream, error));
    }
    return SSK_OK;
}

static ssk_status write_timing(const record *book, FILE *stream, ssk_error *error)
{
    table rows = {0};
    for (size_t first = 0, end = 0; first < book->count; first = end) {
        end = record_point_end(book, first);
        for (const variant *one = &book->variants[first];
             one < book->variants + end && one->role == VARIANT_ROW; one++) {
            add_labels(book, one, &rows);
            table_number(&rows, "replications", ROLE_RESULT, (double)one->replications);
            table_number(&rows, "seconds", ROLE_RESULT, variant_seconds(one));
            if (book->kind == KIND_COMPARE) {
                table_number(&rows, "speed_up", ROLE_RESULT,
                             variant_seconds(&book->variants[end - 1]) / variant_seconds(one));
            }
            table_text(&rows, "hash", ROLE_RESULT, one->key);
            table_end_row(&rows);
        }
    }
    const ssk_status status = table_write(&rows, FORMAT_CSV, stream, error);
    table_free(&rows);
    return status;
}

/* Holds the folder against other campaigns, and clears out the drafts of any that was killed. */
static ssk_status take_folder(publisher *own, const char *folder, ssk_error *error)
{
    own->folder = opendir(folder);
    if (!own->folder) {
        return SSK_FAIL(error, SSK_FAILED, "cannot open %.300s: %s", folder, strerror(errno));
    }
    /* Some file systems have no locks. Each file is then still replaced whole. */
    const bool locked = flock(dirfd(own->folder), LOCK_EX) == 0;
    for (const struct dirent *entry = readdir(own->folder); locked && entry;
         entry = readdir(own->folder)) {
        for (size_t i = 0; i < FILES && strstr(entry->d_name, SSK_DRAFT_SUFFIX); i++) {
            const char *name = file_names[i] + 1;
            if (strncmp(entry->d_name, name, strlen(name)) == 0) {
                unlinkat(dirfd(own->folder), entry->d_name, 0);
            }
        }
    }
    return SSK_OK;
}

static ssk_status write_files(publisher *own, const char *folder, ssk_error *error)
{
    const record *book = &own->record;
    for (size_t i = 0; i < FILES; i++) {
        SSK_TRY(ssk_output_open(&own->files[i], folder, file_names[i], error));
    }
    SSK_TRY(table_write(&own->findings.summary, FORMAT_CSV, own->files[SUMMARY].stream, error));
    SSK_TRY(write_timing(book, own->files[TIMING].stream, error));
    fprintf(own->files[SCENARIO].stream, SCENARIO_HEADING "%s", book->scenario);
    SSK_TRY(load_shape(own, book->variants, error));
    SSK_TRY(page_write(&own->findings, &own->shape, own->files[REPORT].stream, error));
    for (const variant *one = book->variants; one < book->variants + book->count; one++) {
        SSK_TRY(one->role == VARIANT_ROW ? write_details(own, one, error) : SSK_OK);
    }
    for (size_t i = 0; i < FILES; i++) {
        SSK_TRY(ssk_output_close(&own->files[i], error));
    }
    for (size_t i = 0; i < FILES; i++) {
        SSK_TRY(ssk_output_commit(&own->files[i], error));
    }
    return SSK_OK;
}

static ssk_status show(const invocation *call, const findings *found, ssk_error *error)
{
    SSK_TRY(table_write(&found->summary, call->format, stdout, error));
    fflush(stdout);
    if (call->format == FORMAT_TABLE) {
        console_say("%s", "");
    }
    for (size_t i = 0;
         found->record->kind != KIND_RUN && i < found->answer.count && i < MAX_ANSWERS_SHOWN; i++) {
        console_paragraph(found->answer.lines[i]);
    }
    for (size_t i = 0; i < found->remarks.count; i++) {
        console_paragraph(found->remarks.lines[i]);
    }
    if (!argument_text(call, "plot")) {
        return SSK_OK;
    }
    chart picture = {0};
    ssk_status status =
        found->record->axis_count
            ? findings_chart(found, 0, &picture, error)
            : SSK_FAIL(error, SSK_FAILED, "--plot needs a sweep or cases to draw against");
    status = status == SSK_OK ? gnuplot_draw(&picture, argument_text(call, "plot"), error) : status;
    chart_free(&picture);
    return status;
}

static ssk_status make_all(publisher *own, invocation *call, const char *folder, size_t number,
                           ssk_error *error)
{
    static void (*const analyses[])(findings *) = {run_findings, compare_findings, pilots_findings};
    SSK_TRY(take_folder(own, folder, error));
    SSK_TRY(store_read_campaign(own->store, &number, &own->record, error));
    own->findings = (findings){
        .record = &own->record,
        .charted = {SSK_GOODPUT_BPS, SSK_DELIVERY_RATIO, SSK_DELAY_MEAN_S, SSK_FRAME_ERROR_RATE}};
    analyses[own->record.kind](&own->findings);
    SSK_TRY(add_cautions(&own->findings, error));
    if (own->findings.answer.arena.failed || own->findings.remarks.arena.failed) {
        return SSK_FAIL_MEMORY(error);
    }
    SSK_TRY(write_files(own, folder, error));
    return show(call, &own->findings, error);
}

ssk_status publish(invocation *call, const char *folder, store *runs, size_t number,
                   ssk_error *error)
{
    publisher *own = calloc(1, sizeof *own);
    if (!own) {
        return SSK_FAIL_MEMORY(error);
    }
    own->store = runs;
    const ssk_status status = make_all(own, call, folder, number, error);
    for (size_t i = 0; i < FILES; i++) {
        ssk_output_discard(&own->files[i]);
    }
    if (own->folder) {
        closedir(own->folder);
    }
    table_free(&own->details[0]);
    table_free(&own->details[1]);
    table_free(&own->findings.summary);
    ssk_messages_free(&own->findings.answer);
    ssk_messages_free(&own->findings.remarks);
    ssk_arena_free(&own->shape.arena);
    record_free(&own->record);
    free(own->pools);
    free(own);
    return status;
}

ssk_status publish_session(session *own, ssk_error *error)
{
    size_t number = 0;
    size_t imprecise = 0;
    SSK_TRY(store_add_campaign(own->store, &own->record, &number, error));
    SSK_TRY(publish(own->call, own->folder, own->store, number, error));
    for (const variant *one = own->record.variants; one < own->record.variants + own->record.count;
         one++) {
        imprecise += one->role == VARIANT_ROW && !variant_is_precise(&own->record, one);
    }
    if (imprecise) {
        console_say("warning: %zu row(s) did not reach the precision within max_replications",
                    imprecise);
    }
    console_say("%zu run(s) computed, %zu reused. The report is %s/report.html", own->computed,
                own->reused, own->folder);
    return SSK_OK;
}
