#include "report/svg.h"

#include <math.h>
#include <string.h>

const char *svg_dashes(size_t index)
{
    static const char *const patterns[] = {"none", "7 4", "2 3", "9 3 2 3"};
    return patterns[index % 4];
}

void svg_begin(FILE *stream, const char *title, double width, double height)
{
    fprintf(stream, "<figure%s><svg viewBox=\"0 0 %.0f %.0f\" role=\"img\"",
            width > SVG_WIDTH ? " class=\"wide\"" : "", width, height);
    html_element(stream, " aria-label=\"", title, "\">\n");
}

void svg_begin_data(FILE *stream, const char *header)
{
    fprintf(stream, "<metadata>%s", header);
}

void svg_end(FILE *stream, const char *caption)
{
    html_element(stream, "</metadata></svg><figcaption>", caption, "</figcaption></figure>\n");
}

void svg_text(FILE *stream, double x, double y, const char *anchor, const char *text)
{
    fprintf(stream, "<text x=\"%.0f\" y=\"%.0f\"", x, y);
    if (*anchor != 's') {
        fprintf(stream, " text-anchor=\"%s\"", anchor);
    }
    fputc('>', stream);
    html_text(stream, text);
    fputs("</text>", stream);
}

void svg_legend_break(svg_legend *legend)
{
    legend->x = 0;
    legend->y += SVG_LINE;
}

void svg_legend_add(svg_legend *legend, const char *colour, const char *dashes, const char *label)
{
    const double key = dashes ? 28 : 15;
    const double width = key + SVG_LETTER * (double)strlen(label);
    if (legend->x > 0 && legend->x + width > legend->width) {
        svg_legend_break(legend);
    }
    if (legend->stream && dashes) {
        fprintf(
            legend->stream,
            "<path d=\"M%.0f %.0fh24\" stroke=\"%s\" stroke-width=\"2\" stroke-dasharray=\"%s\"/>",
            legend->x, legend->y - 4, colour, dashes);
    } else if (legend->stream) {
        fprintf(legend->stream, "<path d=\"M%.0f %.0fh11v11h-11z\" fill=\"%s\"/>", legend->x,
                legend->y - 10, colour);
    }
    if (legend->stream) {
        svg_text(legend->stream, legend->x + key, legend->y, "start", label);
    }
    legend->x += width + 8;
}

double svg_round_step(double rough)
{
    const double decade = pow(10, floor(log10(rough)));
    if (rough > 2 * decade) {
        return decade * (rough > 5 * decade ? 10 : 5);
    }
    return decade * (rough > decade ? 2 : 1);
}
