/* The sections of the report that explain the rows of its table. */
#include "output/text.h"
#include "report/report.h"

#include <ssk/core/array.h>

#include <stdlib.h>

#define MAX_COMPARED_ROWS 24
/* About what a row takes beside its map and its frames, and what a frame takes. */
#define ROW_BYTES 9000
#define FRAME_BYTES 220
#define FEWEST_FRAMES 12

static size_t count_rows(const campaign_record *record)
{
    size_t rows = 0;
    for (size_t i = 0; i < record->count; i++) {
        rows += variant_has_row(&record->variants[i]);
    }
    return rows;
}

static ssk_status gather_bars(row_view *view, size_t rows, breakdown_bar *bars, ssk_error *error)
{
    const campaign_record *record = view->record;
    for (size_t i = 0, row = 0; i < record->count; i++) {
        if (variant_has_row(&record->variants[i])) {
            SSK_TRY(row_view_load_profile(view, &record->variants[i], error));
            for (size_t kind = 0; kind < BREAKDOWNS; kind++) {
                breakdown_bar *bar = &bars[kind * rows + row];
                *bar = breakdown_bar_of(view, kind);
                bar->label = labels_phrase(record, view->variant, 0, record->axis_count, false);
            }
            row++;
        }
    }
    return SSK_OK;
}

ssk_status row_comparison_write(const campaign_record *record, FILE *stream, ssk_error *error)
{
    const size_t rows = count_rows(record);
    if (rows < 2 || rows > MAX_COMPARED_ROWS) {
        return SSK_OK;
    }
    row_view view = {.record = record};
    breakdown_bar *bars = calloc(BREAKDOWNS * rows, sizeof *bars);
    const ssk_status status = bars ? gather_bars(&view, rows, bars, error) : SSK_FAIL_MEMORY(error);
    if (status == SSK_OK) {
        fputs("<h2>Why the rows differ</h2>\n<p class=\"note\">The bars are labelled by ", stream);
        axes_write(record, stream);
        fputs(".</p>\n<div class=\"charts\">\n", stream);
        for (size_t kind = 0; kind < BREAKDOWNS; kind++) {
            breakdown_draw(stream, kind, &bars[kind * rows], rows);
        }
        fputs("</div>\n", stream);
    }
    free(bars);
    return status;
}

static bool has_broadcasts(const row_view *view)
{
    for (size_t i = 0; i < view->links.count; i++) {
        if (view->links.items[i].to == SSK_LINK_BROADCAST) {
            return true;
        }
    }
    return false;
}

static void write_row(const row_view *view, bool is_open, size_t most_frames, FILE *stream)
{
    const phrase labels =
        labels_phrase(view->record, view->variant, 0, view->record->axis_count, true);
    fprintf(stream, "<details class=\"row\"%s>", is_open ? " open" : "");
    html_element(stream, "<summary>", *labels.text ? labels.text : "The network",
                 "</summary>\n<div class=\"charts\">\n");
    network_map_draw(stream, view);
    fputs("<div class=\"bars\">", stream);
    for (size_t kind = 0; kind < BREAKDOWNS; kind++) {
        const breakdown_bar bar = breakdown_bar_of(view, kind);
        breakdown_draw(stream, kind, &bar, 1);
    }
    if (has_broadcasts(view)) {
        fputs("<p class=\"note\">A broadcast's airtime counts as data, even where it is lost.</p>",
              stream);
    }
    const double lost_acks = variant_sum(view->variant, SSK_LOST_ACKS).part;
    if (lost_acks > 0) {
        fprintf(stream,
                "<p class=\"note\">Acknowledgements lost in all runs: %.0f. Their data frames "
                "count as received.</p>",
                lost_acks);
    }
    fputs("</div>\n", stream);
    goodput_chart_draw(stream, view);
    delay_chart_draw(stream, view);
    timeline_draw(stream, view, most_frames);
    fputs("</div>\n", stream);
    if (view->record->has_modes && view->links.count > 0 && *view->links.items->mode) {
        modes_table_write(stream, view);
    }
    fputs("</details>\n", stream);
}

static ssk_status load_row(row_view *view, const campaign_variant *variant, ssk_error *error)
{
    SSK_TRY(row_view_load(view, variant, error));
    return view->profiled_runs == 0 || profile_is_sound(&view->profile, view->topology.node_count)
               ? SSK_OK
               : SSK_FAIL(error, SSK_FAILED, "a stored run has a profile that no run can have");
}

/* The rows that are shown are evenly spaced. */
static ssk_status write_rows(row_view *view, size_t budget, FILE *stream, ssk_error *error)
{
    const campaign_record *record = view->record;
    const campaign_variant *featured = featured_variant(record);
    const size_t counted = count_rows(record);
    const size_t rows = SSK_MAX(counted, 1);
    SSK_TRY(load_row(view, featured, error));
    const size_t row_bytes = ROW_BYTES + network_map_bytes(view);
    const size_t room = budget / rows > row_bytes ? budget / rows - row_bytes : 0;
    const size_t frames = SSK_MIN(SSK_MAX(room / FRAME_BYTES, FEWEST_FRAMES), SSK_PROFILE_FRAMES);
    const size_t all_bytes = rows * (row_bytes + frames * FRAME_BYTES);
    const size_t stride = SSK_MAX(ssk_divide_up(all_bytes, budget), 1);
    const long start = ftell(stream);
    size_t shown = 0;
    size_t largest = row_bytes;
    bool is_featured_due = true;
    for (size_t i = 0, row = 0; i < record->count; i++) {
        const campaign_variant *variant = &record->variants[i];
        if (!variant_has_row(variant)) {
            continue;
        }
        const long before = ftell(stream);
        const bool fits = (size_t)(before - start) + (is_featured_due ? 2 : 1) * largest <= budget;
        if ((row++ % stride == 0 && fits) || variant == featured) {
            SSK_TRY(view->variant == variant ? SSK_OK : load_row(view, variant, error));
            write_row(view, variant == featured, frames, stream);
            largest = SSK_MAX(largest, (size_t)(ftell(stream) - before));
            is_featured_due &= variant != featured;
            shown++;
        }
    }
    if (shown < rows) {
        fprintf(stream,
                "<p class=\"note\">To keep this page small, it explains %zu of the %zu rows.</p>\n",
                shown, rows);
    }
    return SSK_OK;
}

ssk_status row_details_write(const campaign_record *record, size_t budget, FILE *stream,
                             ssk_error *error)
{
    row_view view = {.record = record};
    fprintf(stream, "<h2 id=\"rows\">%s</h2>\n",
            count_rows(record) > 1 ? "One row in detail" : "In detail");
    const ssk_status status = write_rows(&view, budget, stream, error);
    row_view_free(&view);
    return status;
}
