/* The names beside a map's nodes, each where it covers the fewest others. */
#include "output/chart.h"
#include "report/report.h"
#include "report/svg.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

#define MAX_NAME_BYTES 24
#define FONT_SIZE 10
#define LETTER_WIDTH 5.8
/* From a node's centre to the near edge of its name. */
#define CLEARANCE 9

/* A name's centre, and half its width. */
typedef struct name_box {
    double x;
    double y;
    double reach;
} name_box;

/* How far a name runs into the names that are placed, and over any node. */
static double overlap_of(name_box box, const name_box *placed, size_t placed_count,
                         const ssk_point *places, size_t count)
{
    double overlap = 0;
    for (const name_box *other = placed; other < placed + placed_count; other++) {
        if (fabs(other->y - box.y) < FONT_SIZE) {
            overlap += fmax(0, box.reach + other->reach - fabs(other->x - box.x));
        }
    }
    for (const ssk_point *at = places; at < places + count; at++) {
        if (fabs(at->y - box.y) < FONT_SIZE && fabs(at->x - box.x) < box.reach) {
            overlap += LETTER_WIDTH;
        }
    }
    return overlap;
}

void map_names_draw(FILE *stream, const stored_topology *topology, const ssk_point *places,
                    ssk_point middle)
{
    const size_t count = topology->node_count;
    const char *names[MAX_NAMED_NODES] = {0};
    name_box boxes[MAX_NAMED_NODES];
    label_set labels;
    for (size_t node = 0; node < count; node++) {
        names[node] = topology->nodes[node].name;
    }
    labels_shorten(&labels, names, count, MAX_NAME_BYTES);
    fprintf(stream,
            "<g font-size=\"%d\" stroke=\"white\" stroke-width=\"3\" stroke-linejoin=\"round\" "
            "paint-order=\"stroke\">",
            FONT_SIZE);
    for (size_t node = 0; node < count; node++) {
        const ssk_point at = places[node];
        const double reach = LETTER_WIDTH * (double)strnlen(names[node], MAX_NAME_BYTES) / 2;
        const double outwards_x = (at.x > middle.x ? 1 : -1) * (CLEARANCE + reach);
        const double outwards_y = (at.y > middle.y + 1 ? 1 : -1) * (CLEARANCE + FONT_SIZE / 2.0);
        const double offsets[][2] = {
            {0, outwards_y}, {outwards_x, 0}, {0, -outwards_y}, {-outwards_x, 0}};
        double least = INFINITY;
        for (size_t i = 0; i < SSK_COUNT(offsets); i++) {
            const name_box box = {fmax(reach, fmin(SVG_WIDTH - reach, at.x + offsets[i][0])),
                                  at.y + offsets[i][1], reach};
            const double overlap = overlap_of(box, boxes, node, places, count);
            if (i == 0 || overlap < least) {
                boxes[node] = box;
                least = overlap;
            }
        }
        svg_text(stream, boxes[node].x, boxes[node].y + 4, "middle", labels.texts[node]);
    }
    fputs("</g>", stream);
}
