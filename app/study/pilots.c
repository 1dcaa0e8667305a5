/* What a search for pilot settings found. */
#include "study/findings.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

/* 1 where more is better. */
static double sense_of(const record *book)
{
    return book->objective == SSK_GOODPUT_BPS ? 1 : -1;
}

const variant *best_of(const record *book, size_t first)
{
    const variant *best = &book->variants[first];
    double most = -INFINITY;
    for (size_t i = first; i < record_point_end(book, first); i++) {
        /* A candidate that delivers nothing has no delay or energy per bit, and never wins. */
        const double merit =
            sense_of(book) * variant_estimate(&book->variants[i], book->objective).value;
        if (book->variants[i].role == VARIANT_ROW && merit > most) {
            best = &book->variants[i];
            most = merit;
        }
    }
    return best;
}

typedef struct point_result {
    const variant *best;
    const variant *perfect;
    const variant *ideal;
    double whole; /* The objective under perfect knowledge. */
} point_result;

/* How much worse one variant is than another. Either may be NULL. */
static estimate loss_between(const record *book, const variant *worse, const variant *better)
{
    estimate loss =
        worse && better ? variant_difference(better, worse, book->objective) : (estimate){NAN, NAN};
    loss.value *= sense_of(book);
    return loss;
}

static bool is_tied(const record *book, const variant *one, const variant *best)
{
    const estimate loss = loss_between(book, one, best);
    if (isnan(loss.value)) {
        /* It delivers nothing. That is clearly worse only if the best clearly delivers more. */
        const estimate lead = variant_difference(best, one, SSK_GOODPUT_BPS);
        return !(lead.value > lead.half_width);
    }
    return one == best || !(loss.value > loss.half_width);
}

static void add_loss(table *rows, const char *name, column_role role, estimate loss, double whole)
{
    table_estimate(rows, name, role, loss.value / whole, loss.half_width / whole);
}

static void add_row(findings *own, const variant *one, const point_result *point)
{
    const record *book = own->record;
    const variant *ideal = one == point->best ? point->ideal : NULL;
    table *rows = &own->summary;
    add_variant(book, one, FIGURE(book->objective), rows);
    add_loss(rows, "loss", ROLE_RESULT, loss_between(book, one, point->perfect), point->whole);
    add_loss(rows, "loss_airtime", ROLE_DETAIL, loss_between(book, ideal, point->perfect),
             point->whole);
    add_loss(rows, "loss_estimation", ROLE_DETAIL, loss_between(book, one, ideal), point->whole);
    table_number(rows, "best", ROLE_RESULT, one == point->best);
    table_number(rows, "tied", ROLE_RESULT, is_tied(book, one, point->best));
    table_end_row(rows);
}

static void list_ties(const record *book, size_t first, const variant *best, char *room)
{
    size_t count = 0;
    const bool alone = book->axis_count == book->point_axes + 1;
    char list[PHRASE_SIZE / 2] = "";
    for (const variant *one = &book->variants[first];
         one < book->variants + record_point_end(book, first); one++) {
        if (one != best && one->role == VARIANT_ROW && is_tied(book, one, best)) {
            snprintf(list + strlen(list), sizeof list - strlen(list), "%s%s", count++ ? ", " : "",
                     one->labels[book->point_axes]);
        }
    }
    if (count == 0 || alone) {
        snprintf(room, PHRASE_SIZE, "%s%s",
                 count ? "It cannot be told from " : "Every other candidate is clearly worse",
                 list);
    } else {
        snprintf(room, PHRASE_SIZE, "It cannot be told from %zu other(s), which are marked as tied",
                 count);
    }
}

static void add_answer(findings *own, size_t first, const point_result *point)
{
    const record *book = own->record;
    char rooms[7][PHRASE_SIZE];
    labels_phrase(book, point->best, 0, book->point_axes, rooms[0]);
    if (variant_estimate(point->best, SSK_GOODPUT_BPS).value == 0) {
        ssk_messages_add(&own->answer, "%s%sNo candidate delivers a packet.", rooms[0],
                         book->point_axes ? ": " : "");
        return;
    }
    list_ties(book, first, point->best, rooms[1]);
    ssk_messages_add(
        &own->answer,
        "%s%sThe best %s is %s, at %s. %s. The loss against perfect knowledge is %s: %s to airtime "
        "and %s to estimation error.",
        rooms[0], book->point_axes ? ": " : "", figure_words(book->objective),
        figure_phrase(book->objective, variant_estimate(point->best, book->objective), rooms[2]),
        labels_phrase(book, point->best, book->point_axes, book->axis_count, rooms[3]), rooms[1],
        share_phrase(loss_between(book, point->best, point->perfect), point->whole, false,
                     rooms[4]),
        share_phrase(loss_between(book, point->ideal, point->perfect), point->whole, false,
                     rooms[5]),
        share_phrase(loss_between(book, point->best, point->ideal), point->whole, false, rooms[6]));
}

void pilots_findings(findings *own)
{
    const record *book = own->record;
    for (size_t first = 0, end = 0; first < book->count; first = end) {
        point_result point = {best_of(book, first), NULL, NULL, NAN};
        end = record_point_end(book, first);
        for (const variant *one = &book->variants[first]; one < book->variants + end; one++) {
            point.perfect = one->role == VARIANT_PERFECT ? one : point.perfect;
            point.ideal = one->role == VARIANT_IDEAL ? one : point.ideal;
        }
        point.whole = point.perfect ? variant_estimate(point.perfect, book->objective).value : NAN;
        for (size_t i = first; i < end; i++) {
            if (book->variants[i].role == VARIANT_ROW) {
                add_row(own, &book->variants[i], &point);
            }
        }
        add_answer(own, first, &point);
    }
    if (book->variants->replications == 1) {
        ssk_messages_add(
            &own->remarks,
            "With one run, no candidate can be told from the best; raise `replications`.");
    }
    if (book->objective == SSK_DELAY_MEAN_S) {
        ssk_messages_add(&own->remarks,
                         "Only delivered packets have a delay, so look at the delivery ratio too.");
    }
    own->x_column = book->axes[book->point_axes];
    own->charted[2] = book->objective == SSK_GOODPUT_BPS ? SSK_DELAY_MEAN_S : SSK_GOODPUT_BPS;
    own->charted[0] = book->objective;
}
