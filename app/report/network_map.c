/* The network: its nodes coloured by their packets lost, and the links that carried data by their
 * frames lost. */
#include "report/report.h"
#include "report/svg.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <math.h>
#include <string.h>

#define MAP_HEIGHT 340
#define MARGIN 36
/* Up to so many nodes and links, each has its values. More share one path for each colour, */
#define MAX_DETAILED 1500
/* and of more than so many, a sample is drawn. */
#define MAX_DRAWN 30000
/* A sample is drawn too if the names in the map's data would take more than this. */
#define MAX_NAMES_BYTES 2400000
#define MAX_MODE_ROWS 40
#define MODE_PATTERNS 4

/* Classes of the share that is lost. They get darker, so that they also print in grey. */
static const struct {
    double below;
    const char *colour;
    const char *words;
} classes[] = {{0.01, "#a6dbe8", "Under 1 %"},     {0.05, "#4fb0a5", "To 5 %"},
               {0.2, "#e69f00", "To 20 %"},        {0.5, "#d1441c", "To 50 %"},
               {INFINITY, "#4a0d2e", "More lost"}, {NAN, "white", ""}};
#define UNKNOWN (SSK_COUNT(classes) - 1)

typedef struct map {
    FILE *stream;
    const row_view *view;
    ssk_point middle;
    double scale;  /* Infinite where all nodes stand at one point. They are then drawn in a ring. */
    double radius; /* Of a node. */
    double most_frames;
    const char *modes[MODE_PATTERNS]; /* Those that have a pattern of their own. */
    size_t mode_count;
} map;

static size_t class_of(double lost)
{
    size_t found = 0;
    while (found < UNKNOWN && !(lost < classes[found].below)) {
        found++;
    }
    return found;
}

static double frames_lost(const ssk_link_use *link)
{
    return link->addressees > 0 ? 1 - link->receptions / link->addressees : NAN;
}

static size_t mark_count(const row_view *view)
{
    return view->topology.node_count + view->links.count;
}

static const char *name_of(const row_view *view, uint32_t node)
{
    return node == SSK_LINK_BROADCAST ? "broadcast" : view->topology.nodes[node].name;
}

/* Of so many nodes and links, one is drawn. */
static size_t sample_stride(const row_view *view)
{
    size_t bytes = 0;
    for (size_t node = 0; node < view->topology.node_count; node++) {
        bytes += html_csv_text_bytes(view->topology.nodes[node].name);
    }
    for (size_t i = 0; i < view->links.count; i++) {
        const ssk_link_use *link = &view->links.items[i];
        bytes += html_csv_text_bytes(name_of(view, link->from)) +
                 html_csv_text_bytes(name_of(view, link->to)) + html_csv_text_bytes(link->mode);
    }
    return SSK_MAX(ssk_divide_up(mark_count(view), MAX_DRAWN),
                   ssk_divide_up(bytes, MAX_NAMES_BYTES));
}

size_t network_map_bytes(const row_view *view)
{
    const size_t marks = mark_count(view);
    return marks <= MAX_DETAILED ? 190 * marks : 40 * SSK_MIN(marks, MAX_DRAWN);
}

static size_t pattern_of(const map *drawn, const char *mode)
{
    size_t pattern = 0;
    while (pattern < drawn->mode_count && strcmp(drawn->modes[pattern], mode) != 0) {
        pattern++;
    }
    return pattern;
}

static map fit(FILE *stream, const row_view *view)
{
    const stored_topology *topology = &view->topology;
    ssk_point low = topology->nodes->position;
    ssk_point high = low;
    for (size_t i = 0; i < topology->node_count; i++) {
        const ssk_point at = topology->nodes[i].position;
        low = (ssk_point){fmin(low.x, at.x), fmin(low.y, at.y), 0};
        high = (ssk_point){fmax(high.x, at.x), fmax(high.y, at.y), 0};
    }
    map drawn = {.stream = stream,
                 .view = view,
                 .middle = {(low.x + high.x) / 2, (low.y + high.y) / 2, 0},
                 .scale = fmin((SVG_WIDTH - 2 * MARGIN) / (high.x - low.x),
                               (MAP_HEIGHT - 2 * MARGIN) / (high.y - low.y)),
                 .radius = fmax(0.8, fmin(6, 55 / sqrt((double)topology->node_count)))};
    for (size_t i = 0; i < view->links.count; i++) {
        const ssk_link_use *link = &view->links.items[i];
        drawn.most_frames = fmax(drawn.most_frames, link->frames);
        if (*link->mode && pattern_of(&drawn, link->mode) == drawn.mode_count &&
            drawn.mode_count < MODE_PATTERNS) {
            drawn.modes[drawn.mode_count++] = link->mode;
        }
    }
    return drawn;
}

static ssk_point place_of(const map *drawn, size_t node)
{
    const stored_topology *topology = &drawn->view->topology;
    if (!isfinite(drawn->scale)) {
        const double angle = 2 * SSK_PI * (double)node / (double)topology->node_count;
        const double radius = MAP_HEIGHT / 2.0 - MARGIN;
        return (ssk_point){SVG_WIDTH / 2.0 - radius * cos(angle),
                           MAP_HEIGHT / 2.0 - radius * sin(angle), 0};
    }
    const ssk_point at = topology->nodes[node].position;
    return (ssk_point){SVG_WIDTH / 2.0 + (at.x - drawn->middle.x) * drawn->scale,
                       MAP_HEIGHT / 2.0 - (at.y - drawn->middle.y) * drawn->scale, 0};
}

/* It bends to its right, and further for each earlier mode between the same two nodes. */
static void draw_link(const map *drawn, const ssk_link_use *link, size_t earlier)
{
    const ssk_point from = place_of(drawn, link->from);
    const ssk_point to = place_of(drawn, link->to);
    const double bend = 0.06 + 0.12 * (double)earlier;
    const size_t pattern = pattern_of(drawn, link->mode);
    const size_t lost = class_of(frames_lost(link));
    FILE *stream = drawn->stream;
    fprintf(stream,
            "<path d=\"M%.0f %.0fQ%.0f %.0f %.0f %.0f\" stroke=\"%s\" stroke-width=\"%.1f\"",
            from.x, from.y, (from.x + to.x) / 2 - bend * (to.y - from.y),
            (from.y + to.y) / 2 + bend * (to.x - from.x), to.x, to.y,
            lost == UNKNOWN ? SVG_GREY : classes[lost].colour,
            0.8 + 2.2 * sqrt(link->frames / fmax(drawn->most_frames, 1)));
    if (pattern > 0 && pattern < drawn->mode_count) {
        fprintf(stream, " stroke-dasharray=\"%s\"", svg_dashes(pattern));
    }
    fputs("><title>", stream);
    html_label(stream, name_of(drawn->view, link->from), MAX_HOVER_BYTES);
    fputs(" to ", stream);
    html_label(stream, name_of(drawn->view, link->to), MAX_HOVER_BYTES);
    html_element(stream, *link->mode ? ", " : "", link->mode, ": ");
    char share[ROUNDED_SIZE];
    fprintf(stream, "%s of %.0f frames lost</title></path>\n",
            rounded_share(frames_lost(link), share), link->frames);
}

static void draw_node(const map *drawn, size_t node)
{
    const row_view *view = drawn->view;
    const ssk_point at = place_of(drawn, node);
    const double lost = view->packets_lost[node];
    fprintf(drawn->stream, "<circle cx=\"%.0f\" cy=\"%.0f\" r=\"%.1f\" fill=\"%s\"><title>", at.x,
            at.y, drawn->radius, classes[class_of(lost)].colour);
    html_label(drawn->stream, name_of(view, (uint32_t)node), MAX_HOVER_BYTES);
    if (!isnan(lost)) {
        char share[ROUNDED_SIZE];
        fprintf(drawn->stream, ": %s of its packets lost", rounded_share(lost, share));
    }
    fputs("</title></circle>\n", drawn->stream);
}

static void draw_each(const map *drawn)
{
    const row_view *view = drawn->view;
    fputs("<g fill=\"none\">", drawn->stream);
    for (size_t i = 0, earlier = 0; i < view->links.count; i++) {
        const ssk_link_use *link = &view->links.items[i];
        earlier = i > 0 && link[-1].from == link->from && link[-1].to == link->to ? earlier + 1 : 0;
        if (link->to != SSK_LINK_BROADCAST) {
            draw_link(drawn, link, earlier);
        }
    }
    fputs("</g><g stroke=\"#333\" stroke-width=\"0.7\">", drawn->stream);
    for (size_t node = 0; node < view->topology.node_count; node++) {
        draw_node(drawn, node);
    }
    fputs("</g>", drawn->stream);
    if (view->topology.node_count <= MAX_NAMED_NODES) {
        ssk_point places[MAX_NAMED_NODES];
        for (size_t node = 0; node < view->topology.node_count; node++) {
            places[node] = place_of(drawn, node);
        }
        map_names_draw(drawn->stream, &view->topology, places,
                       (ssk_point){SVG_WIDTH / 2.0, MAP_HEIGHT / 2.0, 0});
    }
}

/* The worst are drawn last, so that they show. */
static void draw_by_colour(const map *drawn, size_t stride)
{
    const row_view *view = drawn->view;
    for (size_t turn = 0; turn <= UNKNOWN; turn++) {
        const size_t lost = (turn + UNKNOWN) % (UNKNOWN + 1);
        const char *colour = lost == UNKNOWN ? "#cccccc" : classes[lost].colour;
        fprintf(drawn->stream, "<path stroke=\"%s\" stroke-width=\"0.7\" d=\"", colour);
        for (size_t i = 0; i < view->links.count; i += stride) {
            const ssk_link_use *link = &view->links.items[i];
            if (link->to != SSK_LINK_BROADCAST && class_of(frames_lost(link)) == lost) {
                const ssk_point from = place_of(drawn, link->from);
                const ssk_point to = place_of(drawn, link->to);
                fprintf(drawn->stream, "M%.1f %.1fL%.1f %.1f", from.x, from.y, to.x, to.y);
            }
        }
        fprintf(drawn->stream,
                "\"/><path stroke=\"%s\" stroke-width=\"%.1f\" stroke-linecap=\"round\" d=\"",
                colour, 2 * drawn->radius);
        for (size_t node = 0; node < view->topology.node_count; node += stride) {
            if (class_of(view->packets_lost[node]) == lost) {
                const ssk_point at = place_of(drawn, node);
                fprintf(drawn->stream, "M%.1f %.1fh0", at.x, at.y);
            }
        }
        fputs("\"/>\n", drawn->stream);
    }
}

/* For a store of release 0.1, which knows no links. */
static void draw_flows(const map *drawn)
{
    const stored_topology *topology = &drawn->view->topology;
    fputs("<path stroke=\"" SVG_GREY "\" d=\"", drawn->stream);
    for (size_t i = 0; i < SSK_MIN(topology->flow_count, MAX_DETAILED); i++) {
        if (topology->flows[i][1] != SSK_EVERYONE) {
            const ssk_point from = place_of(drawn, topology->flows[i][0]);
            const ssk_point to = place_of(drawn, topology->flows[i][1]);
            fprintf(drawn->stream, "M%.0f %.0fL%.0f %.0f", from.x, from.y, to.x, to.y);
        }
    }
    fputs("\"/>\n", drawn->stream);
}

/* Returns the picture's height. */
static double draw_legend(const map *drawn, FILE *stream)
{
    svg_legend legend = {stream, SVG_WIDTH, 0, MAP_HEIGHT + 16};
    for (size_t i = 0; i < UNKNOWN; i++) {
        svg_legend_add(&legend, classes[i].colour, NULL, classes[i].words);
    }
    for (size_t i = 0; mark_count(drawn->view) <= MAX_DETAILED && i < drawn->mode_count; i++) {
        if (i == 0) {
            svg_legend_break(&legend);
        }
        svg_legend_add(&legend, "#333", svg_dashes(i), drawn->modes[i]);
    }
    return legend.y + 6;
}

static void write_data(const map *drawn, size_t stride)
{
    const row_view *view = drawn->view;
    FILE *stream = drawn->stream;
    svg_begin_data(stream, "Node,To,Mode,Frames,Share lost\n");
    for (size_t node = 0; node < view->topology.node_count; node += stride) {
        if (!isnan(view->packets_lost[node])) {
            html_csv_text(stream, name_of(view, (uint32_t)node));
            fprintf(stream, ",,,,%.3g\n", view->packets_lost[node]);
        }
    }
    for (size_t i = 0; i < view->links.count; i += stride) {
        const ssk_link_use *link = &view->links.items[i];
        html_csv_text(stream, name_of(view, link->from));
        fputc(',', stream);
        html_csv_text(stream, name_of(view, link->to));
        fputc(',', stream);
        html_csv_text(stream, link->mode);
        fprintf(stream, ",%.0f,%.3g\n", link->frames, frames_lost(link));
    }
}

void network_map_draw(FILE *stream, const row_view *view)
{
    const map drawn = fit(stream, view);
    const size_t stride = sample_stride(view);
    svg_begin(stream, "Nodes and links", SVG_WIDTH, draw_legend(&drawn, NULL));
    if (view->links.count == 0) {
        draw_flows(&drawn);
    }
    if (mark_count(view) <= MAX_DETAILED) {
        draw_each(&drawn);
    } else {
        draw_by_colour(&drawn, stride);
    }
    if (isnormal(drawn.scale)) {
        const double bar_m = pow(10, floor(log10(150 / drawn.scale)));
        fprintf(stream,
                "<path stroke=\"black\" fill=\"none\" d=\"M8 %dv4h%.1fv-4\"/><text x=\"8\" "
                "y=\"%d\">%g m</text>\n",
                MAP_HEIGHT - 8, bar_m * drawn.scale, MAP_HEIGHT - 12, bar_m);
    }
    draw_legend(&drawn, stream);
    write_data(&drawn, stride);
    char caption[2 * PHRASE_SIZE];
    snprintf(
        caption, sizeof caption,
        "%zu nodes, %s. A node's colour is the share of its own packets that is lost. %s%s%s",
        view->topology.node_count,
        isfinite(drawn.scale) ? "where they start"
                              : "drawn in a ring, as all start at the same x and y",
        view->links.count == 0
            ? "Lines join the ends of flows."
            : "Lines are the hops that carried data, coloured by their frames lost.",
        stride > 1 ? " Only a sample is drawn." : "",
        view->variant->redraws_layout
            ? " Each run has a layout of its own: the places and losses here are the first run's."
            : "");
    svg_end(stream, caption);
}

void modes_table_write(FILE *stream, const row_view *view)
{
    fputs("<div class=\"table\"><table><tr><th>From</th><th>To</th><th>Mode</th><th>Frames</th>"
          "<th>Lost</th></tr>\n",
          stream);
    for (size_t i = 0; i < SSK_MIN(view->links.count, MAX_MODE_ROWS); i++) {
        const ssk_link_use *link = &view->links.items[i];
        fputs("<tr><td>", stream);
        html_label(stream, name_of(view, link->from), MAX_HOVER_BYTES);
        fputs("</td><td>", stream);
        html_label(stream, name_of(view, link->to), MAX_HOVER_BYTES);
        html_element(stream, "</td><td>", link->mode, "</td>");
        char share[ROUNDED_SIZE];
        fprintf(stream, "<td>%.0f</td><td>%s</td></tr>\n", link->frames,
                rounded_share(frames_lost(link), share));
    }
    fputs("</table>", stream);
    if (view->variant->redraws_layout) {
        fputs("<p class=\"note\">These are the first run's links; modes.csv pools all runs.</p>",
              stream);
    } else if (view->links.count > MAX_MODE_ROWS) {
        fputs("<p class=\"note\">The other links are in modes.csv.</p>", stream);
    }
    fputs("</div>\n", stream);
}
