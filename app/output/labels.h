/* Names that are too long for a picture, shortened so that they can still be told apart. */
#ifndef APP_LABELS_H
#define APP_LABELS_H

#include "output/chart.h"

#define MOST_LABELS 64
#define LONGEST_LABEL 120
/* Besides its letters, a label may have two ellipses of three bytes each. */
#define LABEL_SIZE (LONGEST_LABEL + 8)

typedef struct label_set {
    char texts[MOST_LABELS][LABEL_SIZE];
    size_t widest; /* In bytes, where an ellipsis counts as one. */
} label_set;

/* Each of up to MOST_LABELS names gets a label of at most `width` bytes, from 6 to LONGEST_LABEL.
 * Names that differ get labels that differ: "temperature-sensor-12" may become "temper…or-12". */
void labels_shorten(label_set *labels, const char *const *names, size_t count, size_t width);
void labels_of_series(label_set *labels, const line_chart *chart, size_t width);

/* Writes one name as HTML. A long one loses its middle, since a group's names differ at the end. */
void html_label(FILE *stream, const char *name, size_t width);

#endif
