/* Names that are too long for a picture, shortened so that they can still be told apart. */
#include "output/chart.h"

#include "output/text.h"

#include <ssk/core/array.h>

#include <stdbool.h>
#include <string.h>

#define ELLIPSIS "\u2026"
/* A stretch that tells the names apart is looked for within so many bytes. */
#define FURTHEST_STRETCH 400

/* The first character that starts at this byte or later. */
static const char *character_from(const char *text)
{
    while (((unsigned char)*text & 0xc0) == 0x80) {
        text++;
    }
    return text;
}

/* "temper…or-12", with `head` bytes before the ellipsis. */
static void keep_both_ends(const char *name, size_t width, size_t head, char *label)
{
    const char *tail = character_from(name + strlen(name) - (width - 1 - head));
    snprintf(label, LABEL_SIZE, "%.*s" ELLIPSIS "%s", (int)text_clip(name, head), name, tail);
}

/* "…re-12-on-t…", from the byte `first` on. */
static void keep_stretch(const char *name, size_t width, size_t first, char *label)
{
    const char *start = character_from(name + SSK_MIN(first, strlen(name) - (width - 2)));
    const size_t length = text_clip(start, width - 2);
    snprintf(label, LABEL_SIZE, "%s%.*s%s", start > name ? ELLIPSIS : "", (int)length, start,
             start[length] ? ELLIPSIS : "");
}

/* Cuts every long name at the same place. Returns whether the labels can be told apart. */
static bool try_cut(label_set *labels, const char *const *names, size_t count, size_t width,
                    void (*cut)(const char *name, size_t width, size_t place, char *label),
                    size_t place)
{
    for (size_t i = 0; i < count; i++) {
        if (strlen(names[i]) > width) {
            cut(names[i], width, place, labels->texts[i]);
        } else {
            snprintf(labels->texts[i], LABEL_SIZE, "%s", names[i]);
        }
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (strcmp(labels->texts[i], labels->texts[earlier]) == 0 &&
                strcmp(names[i], names[earlier]) != 0) {
                return false;
            }
        }
    }
    return true;
}

/* The length of the start that all names share. */
static size_t shared_start(const char *const *names, size_t count)
{
    size_t shared = count > 0 ? strlen(*names) : 0;
    for (size_t i = 1; i < count; i++) {
        size_t length = 0;
        while (length < shared && names[i][length] == names[0][length]) {
            length++;
        }
        shared = length;
    }
    return shared;
}

void labels_shorten(label_set *labels, const char *const *names, size_t count, size_t width)
{
    labels->widest = 0;
    for (size_t i = 0; i < count; i++) {
        labels->widest = SSK_MAX(labels->widest, strnlen(names[i], width));
    }
    const size_t middle = (width - 1) / 2;
    const size_t shared = shared_start(names, count);
    if (try_cut(labels, names, count, width, keep_both_ends, middle) ||
        try_cut(labels, names, count, width, keep_stretch, shared - SSK_MIN(shared, width / 3))) {
        return;
    }
    /* Else any cut will do that shows a difference. */
    for (size_t away = 1; away <= middle; away++) {
        if (try_cut(labels, names, count, width, keep_both_ends, middle - away) ||
            try_cut(labels, names, count, width, keep_both_ends, middle + away)) {
            return;
        }
    }
    for (size_t first = 0; first < FURTHEST_STRETCH; first += middle) {
        if (try_cut(labels, names, count, width, keep_stretch, first)) {
            return;
        }
    }
    /* The names differ in places that lie far apart, so they are numbered in their order. */
    for (size_t i = 0; i < count; i++) {
        const size_t length = text_clip(names[i], width - strlen("64: ") - 1);
        snprintf(labels->texts[i], LABEL_SIZE, "%zu: %.*s%s", i + 1, (int)length, names[i],
                 names[i][length] ? ELLIPSIS : "");
    }
}

void labels_of_series(label_set *labels, const line_chart *chart, size_t width)
{
    _Static_assert(MAX_SERIES <= MOST_LABELS, "each series has its label");
    const char *names[MAX_SERIES] = {0};
    for (size_t i = 0; i < chart->count; i++) {
        names[i] = chart->series[i].label;
    }
    labels_shorten(labels, names, chart->count, width);
}

void html_label(FILE *stream, const char *name, size_t width)
{
    char label[LABEL_SIZE];
    const bool is_long = strlen(name) > width;
    if (is_long) {
        keep_both_ends(name, width, width / 2, label);
    }
    html_text(stream, is_long ? label : name);
}
