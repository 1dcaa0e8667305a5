/* report.html: one page that needs nothing else. Its script only adds conveniences. */
#include "report/report.h"

#include "page_assets.h"
#include "report/svg.h"
#include <ssk/campaign/column_words.h>

#include <ssk/core/array.h>

#include <string.h>

/* What comes before the rows' details and after them is bounded by the other limits. */
#define PAGE_BYTES 4950000
#define MAX_TABLE_ROWS 500
#define MAX_TABLE_BYTES 250000
#define MAX_CHARTS 4
#define MAX_CHARTED_ROWS 1000
#define MAX_TEXT_BYTES 2000
#define MAX_SCENARIO_BYTES 60000
/* The methods, the command and the script. */
#define END_BYTES 100000
#define LONGEST_ESCAPE 5

/* The policy lets the page run its own script alone, and load nothing. */
static void write_head(const campaign_record *record, FILE *stream)
{
    fputs("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
          "style-src 'unsafe-inline'; script-src 'sha256-" PAGE_SCRIPT_SHA256 "'\">\n",
          stream);
    fprintf(stream, "<style>\n%s</style>\n<title>", (const char *)page_style);
    html_clipped(stream, record->title, MAX_TEXT_BYTES);
    fputs("</title></head>\n", stream);
}

static void write_answer(const ssk_findings *findings, FILE *stream)
{
    fputs("<h1>", stream);
    html_clipped(stream, findings->record->title, MAX_TEXT_BYTES);
    fputs("</h1>\n<div id=\"answer\">\n", stream);
    for (size_t i = 0; i < findings->answer.count; i++) {
        html_element(stream, "<p>", findings->answer.lines[i], "</p>\n");
    }
    fputs(findings->answer.more ? "<p>The other points are in the table.</p></div>\n" : "</div>\n",
          stream);
    fputs("<p class=\"note\">Intervals are 95 %, over replications.", stream);
    for (size_t i = 0; i < findings->remarks.count; i++) {
        html_element(stream, " ", findings->remarks.lines[i], "");
    }
    fputs("</p>\n", stream);
}

static bool is_shown(const ssk_table *rows, size_t column, ssk_column_role wanted)
{
    return rows->columns[column].role == SSK_ROLE_KEY || rows->columns[column].role == wanted;
}

/* One row reads better as a list. */
static void write_single_row(const ssk_table *rows, ssk_column_role wanted, FILE *stream)
{
    fputs("<dl>\n", stream);
    for (size_t i = 0; i < rows->column_count; i++) {
        char buffer[CELL_SIZE];
        if (is_shown(rows, i, wanted)) {
            html_element(stream, "<div><dt>", column_title(rows->columns[i].name, "", buffer),
                         "</dt><dd>");
            html_label(stream, table_show(rows, 0, i, buffer), LONGEST_LABEL);
            fputs("</dd></div>\n", stream);
        }
    }
    fputs("</dl>\n", stream);
}

static void write_table(const ssk_table *rows, ssk_column_role wanted, FILE *stream)
{
    if (rows->rows == 1) {
        write_single_row(rows, wanted, stream);
        return;
    }
    const size_t choice = ssk_table_find(rows, "recommended");
    const long start = ftell(stream);
    size_t row = 0; /* Row 0 is the header. */
    fputs("<div class=\"table\"><table>\n", stream);
    for (; row <= SSK_MIN(rows->rows, MAX_TABLE_ROWS) && ftell(stream) - start < MAX_TABLE_BYTES;
         row++) {
        const bool is_stressed =
            row && choice != SIZE_MAX && ssk_table_cell(rows, row - 1, choice).number == 1;
        fputs(is_stressed ? "<tr class=\"recommended\">" : "<tr>", stream);
        for (size_t i = 0; i < rows->column_count; i++) {
            char buffer[CELL_SIZE];
            if (is_shown(rows, i, wanted)) {
                fputs(row ? "<td>" : "<th>", stream);
                html_label(stream,
                           row ? table_show(rows, row - 1, i, buffer)
                               : column_title(rows->columns[i].name, "", buffer),
                           LONGEST_LABEL);
                fputs(row ? "</td>" : "</th>", stream);
            }
        }
        fputs("</tr>\n", stream);
    }
    fprintf(stream, "</table></div>\n%s",
            row <= rows->rows ? "<p class=\"note\">The further rows are in summary.csv.</p>\n"
                              : "");
}

ssk_status report_chart(const ssk_findings *findings, size_t index, line_chart *chart,
                        ssk_error *error)
{
    const campaign_record *record = findings->record;
    const bool compares = record->type == SSK_CAMPAIGN_COMPARE;
    const ssk_figure charted[MAX_CHARTS] = {
        record->objective, compares ? SSK_FRAME_ERROR_RATE : SSK_DELIVERY_RATIO,
        record->objective == SSK_GOODPUT_BPS ? SSK_DELAY_MEAN_S : SSK_GOODPUT_BPS,
        compares ? SSK_DELIVERY_RATIO : SSK_FRAME_ERROR_RATE};
    const chart_columns names = {
        .x = record->type == SSK_CAMPAIGN_PILOTS ? record->axes[record->point_axes] : NULL,
        .y = ssk_metrics[charted[index]].name,
        .mark = "recommended"};
    SSK_TRY(chart_from_table(chart, &findings->summary, names, error));
    chart->title = record->title;
    return SSK_OK;
}

static ssk_status draw_charts(const ssk_findings *findings, FILE *stream, ssk_error *error)
{
    ssk_status status = SSK_OK;
    fputs("<div class=\"charts\">\n", stream);
    for (size_t i = 0; i < MAX_CHARTS && status == SSK_OK; i++) {
        line_chart chart = {0};
        status = report_chart(findings, i, &chart, error);
        if (status == SSK_OK) {
            svg_line_chart(stream, &chart, 0,
                           chart.left_out ? "Further rows are in the table only." : "");
        }
        chart_free(&chart);
    }
    fputs("</div>\n", stream);
    return status;
}

static void write_end(const ssk_findings *findings, FILE *stream)
{
    const campaign_record *record = findings->record;
    methods_write(record, stream);
    fputs("<h2>To repeat it</h2>\n<pre>", stream);
    html_clipped(stream, record->command, MAX_TEXT_BYTES);
    fputs("</pre>\n<p class=\"note\">All digits are in summary.csv, and each flow and node in "
          "flows.csv and "
          "nodes.csv.</p>\n<details><summary>Further figures</summary>\n",
          stream);
    write_table(&findings->summary, SSK_ROLE_DETAIL, stream);
    fputs("</details>\n", stream);
    if (strlen(record->scenario) <= MAX_SCENARIO_BYTES) {
        html_element(stream, "<details><summary>The scenario, with its defaults</summary><pre>",
                     record->scenario, "</pre></details>\n");
    }
    fprintf(stream, "<script>%s</script>\n</body></html>\n", (const char *)page_script);
}

ssk_status report_write(const ssk_findings *findings, FILE *stream, ssk_error *error)
{
    const campaign_record *record = findings->record;
    write_head(record, stream);
    fputs("<body>\n", stream);
    write_answer(findings, stream);
    fputs("<h2>Results</h2>\n", stream);
    if (record->axis_count > 0 && findings->summary.rows <= MAX_CHARTED_ROWS) {
        SSK_TRY(draw_charts(findings, stream, error));
    }
    write_table(&findings->summary, SSK_ROLE_RESULT, stream);
    if (record->type == SSK_CAMPAIGN_PILOTS) {
        fputs("<p class=\"note\">A bold row, and a large dot, is a recommended one.</p>\n", stream);
    }
    SSK_TRY(row_comparison_write(record, stream, error));
    const long scenario_bytes =
        LONGEST_ESCAPE * (long)strnlen(record->scenario, MAX_SCENARIO_BYTES);
    const long left = PAGE_BYTES - END_BYTES - MAX_TABLE_BYTES - scenario_bytes - ftell(stream);
    SSK_TRY(row_details_write(record, (size_t)SSK_MAX(left, 1), stream, error));
    write_end(findings, stream);
    return SSK_OK;
}
