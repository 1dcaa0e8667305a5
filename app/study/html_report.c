/* report.html: one page that needs nothing else, and runs no script. */
#include "study/report_parts.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

#define MAX_ROWS 500
#define MAX_DRAWN 5000
#define MAX_NAMED 40
#define MAX_SCENARIO 100000
#define MAP_WIDTH 520
#define MAP_HEIGHT 340
#define MARGIN 40

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
    "'unsafe-inline'\">\n"
    "<style>\n"
    "body{font:16px/1.5 "
    "system-ui,sans-serif;color:#1b1f23;background:#fff;max-width:68rem;margin:2rem auto;padding:0 "
    "1rem}\n"
    "h1,p,li{overflow-wrap:anywhere}h2{margin-top:2.2rem;font-size:1.2rem}\n"
    "#answer{background:#eef5fb;border-left:4px solid #0072b2;padding:.4rem 1rem}\n"
    ".note,figcaption{color:#57606a;font-size:.9rem}\n"
    ".charts{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(24rem,100%),1fr));gap:1."
    "5rem}\n"
    "figure{margin:0;max-width:36rem}svg{width:100%;font-size:12px}.grid{stroke:#e1e4e8}\n"
    "figcaption span{display:inline-block;margin-right:1em}figcaption "
    "i{display:inline-block;width:1.6em;margin:0 .3em .25em 0}\n"
    ".wide{overflow-x:auto;margin-bottom:1rem}table{border-collapse:collapse;font-size:.85rem;font-"
    "variant-numeric:tabular-nums}\n"
    "th,td{padding:.25rem .6rem;text-align:right;white-space:nowrap;border-bottom:1px solid "
    "#e1e4e8}.best{background:#eef5fb;font-weight:600}\n"
    ".bar "
    "div{display:flex;width:14rem;height:.9rem}.swatch{display:inline-block;width:.7em;height:.7em;"
    "margin-right:.3em}\n"
    ".part0{background:#0072b2}.part1{background:#d55e00}.part2{background:#009e73}.part3{"
    "background:#999}\n"
    "pre{background:#f6f8fa;padding:.8rem;overflow-x:auto}\n"
    "</style>\n<title>";

static void element(FILE *stream, const char *open, const char *text, const char *close)
{
    fputs(open, stream);
    html_text(stream, text);
    fputs(close, stream);
}

typedef struct projection {
    ssk_point middle;
    double scale;
} projection;

static projection fit(const stored_topology *topology)
{
    ssk_point low = topology->nodes->position;
    ssk_point high = low;
    for (const ssk_node *node = topology->nodes; node < topology->nodes + topology->node_count;
         node++) {
        low = (ssk_point){fmin(low.x, node->position.x), fmin(low.y, node->position.y), 0};
        high = (ssk_point){fmax(high.x, node->position.x), fmax(high.y, node->position.y), 0};
    }
    const double scale = fmin((MAP_WIDTH - 2 * MARGIN) / (high.x - low.x),
                              (MAP_HEIGHT - 2 * MARGIN) / (high.y - low.y));
    return (projection){{(low.x + high.x) / 2, (low.y + high.y) / 2, 0}, fmin(scale, 1e4)};
}

static ssk_point project(const projection *view, ssk_point at)
{
    return (ssk_point){MAP_WIDTH / 2.0 + (at.x - view->middle.x) * view->scale,
                       MAP_HEIGHT / 2.0 - (at.y - view->middle.y) * view->scale, 0};
}

static void draw_topology(const stored_topology *topology, FILE *stream)
{
    const projection view = fit(topology);
    const size_t stride =
        ssk_divide_up(SSK_MAX(topology->node_count, topology->flow_count), MAX_DRAWN);
    const double radius = fmax(1, fmin(4, 50 / sqrt((double)topology->node_count)));
    fprintf(stream,
            "<figure><svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"Nodes and flows\"><path "
            "stroke=\"#9db8cc\" d=\"",
            MAP_WIDTH, MAP_HEIGHT);
    for (size_t i = 0; i < topology->flow_count; i += stride) {
        if (topology->flows[i][1] != SSK_EVERYONE) {
            const ssk_point from = project(&view, topology->nodes[topology->flows[i][0]].position);
            const ssk_point to = project(&view, topology->nodes[topology->flows[i][1]].position);
            fprintf(stream, "M%.1f %.1fL%.1f %.1f", from.x, from.y, to.x, to.y);
        }
    }
    fputs("\"/>\n", stream);
    for (size_t i = 0; i < topology->node_count; i += stride) {
        const ssk_point at = project(&view, topology->nodes[i].position);
        fprintf(stream, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"#0072b2\">", at.x, at.y,
                radius);
        element(stream, "<title>", topology->nodes[i].name, "</title></circle>\n");
        if (topology->node_count <= MAX_NAMED) {
            fprintf(stream, "<text x=\"%.1f\" y=\"%.1f\" font-size=\"10\" text-anchor=\"middle\">",
                    at.x, at.y + (at.y > MAP_HEIGHT / 2.0 + 1 ? 15 : -8));
            element(stream, "", topology->nodes[i].name, "</text>\n");
        }
    }
    const double bar_m = pow(10, floor(log10(150 / view.scale)));
    fprintf(stream,
            "<path stroke=\"black\" fill=\"none\" d=\"M8 %dv4h%.1fv-4\"/><text x=\"8\" y=\"%d\">%g "
            "m</text></svg>\n"
            "<figcaption>%zu nodes where they start, and %zu flows.%s</figcaption></figure>\n",
            MAP_HEIGHT - 8, bar_m * view.scale, MAP_HEIGHT - 12, bar_m, topology->node_count,
            topology->flow_count, stride > 1 ? " Only a sample is drawn." : "");
}

static void write_table(const result_table *rows, column_role wanted, FILE *stream)
{
    const size_t best = table_find(rows, "best");
    fputs("<div class=\"wide\"><table>\n", stream);
    for (size_t row = 0; row <= SSK_MIN(rows->rows, MAX_ROWS); row++) {
        fputs(row && best != SIZE_MAX && table_cell(rows, row - 1, best).number == 1
                  ? "<tr class=\"best\">"
                  : "<tr>",
              stream);
        for (size_t i = 0; i < rows->column_count; i++) {
            char buffer[CELL_SIZE];
            if (rows->columns[i].role == ROLE_KEY || rows->columns[i].role == wanted) {
                element(stream, row ? "<td>" : "<th>",
                        row ? table_show(rows, row - 1, i, buffer) : rows->columns[i].name,
                        row ? "</td>" : "</th>");
            }
        }
        fputs("</tr>\n", stream);
    }
    fputs("</table></div>\n", stream);
}

static ssk_status draw_charts(const campaign_findings *findings, FILE *stream, ssk_error *error)
{
    ssk_status status = SSK_OK;
    fputs("<h2>Charts</h2>\n<div class=\"charts\">\n", stream);
    for (size_t i = 0; i < MAX_CHARTS && status == SSK_OK; i++) {
        line_chart chart = {0};
        status = findings_chart(findings, i, &chart, error);
        if (status == SSK_OK) {
            svg_draw(&chart, stream);
        }
        chart_free(&chart);
    }
    fputs("</div>\n", stream);
    return status;
}

ssk_status html_report_write(const campaign_findings *findings, const stored_topology *topology,
                             const link_list *links, FILE *stream, ssk_error *error)
{
    const campaign_record *record = findings->record;
    element(stream, head, record->title, "</title></head>\n");
    element(stream, "<body>\n<h1>", record->title, "</h1>\n<div id=\"answer\">\n");
    for (size_t i = 0; i < findings->answer.count; i++) {
        element(stream, "<p>", findings->answer.lines[i], "</p>\n");
    }
    fputs(findings->answer.more ? "<p>The other points are in the table.</p></div>\n" : "</div>\n",
          stream);
    fputs("<p class=\"note\">Intervals are 95 %, over replications.", stream);
    for (size_t i = 0; i < findings->remarks.count; i++) {
        element(stream, " ", findings->remarks.lines[i], "");
    }
    fputs("</p>\n<h2>Network</h2>\n", stream);
    draw_topology(topology, stream);
    SSK_TRY(record->axis_count > 0 && findings->summary.rows <= MAX_DRAWN
                ? draw_charts(findings, stream, error)
                : SSK_OK);
    report_breakdowns(record, stream);
    if (record->has_modes) {
        report_modes(record, topology, links, stream);
    }
    fputs("<h2>Tables</h2>\n", stream);
    write_table(&findings->summary, ROLE_RESULT, stream);
    write_table(&findings->summary, ROLE_DETAIL, stream);
    fprintf(stream,
            "<p class=\"note\">%s are in summary.csv, and each flow and node in flows.csv and "
            "nodes.csv.</p>\n",
            findings->summary.rows > MAX_ROWS ? "The further rows" : "All digits");
    element(stream, "<h2>To repeat it</h2>\n<pre>", record->command, "</pre>\n");
    element(stream, "<p class=\"note\">Made by ssksim ", record->version, "");
    element(stream, ", on the engine ", record->engine, ".</p>\n");
    if (strlen(record->scenario) <= MAX_SCENARIO) {
        element(stream, "<details><summary>The scenario, with its defaults</summary><pre>",
                record->scenario, "</pre></details>\n");
    }
    fputs("</body></html>\n", stream);
    return SSK_OK;
}
