/* A short stretch of frames, with a lane for each sender. */
#include "report/report.h"
#include "report/svg.h"

#include <ssk/core/array.h>
#include <ssk/core/quantity.h>

#include <math.h>

#define MOST_LANES 20
#define LANE_HEIGHT 18
#define FRAME_HEIGHT 12
#define RIGHT 16
#define MAX_NAME_BYTES 28
#define NAME_GAP 8
/* The stretch ends before the first data frame would get narrower than about this. */
#define NARROWEST_FRAME 32

typedef enum frame_kind {
    DATA,
    COLLIDED,
    LOST,
    ACK,
    BROADCAST,
    FRAME_KINDS
} frame_kind;

static const struct {
    const char *words;
    const char *colour;
} kinds[FRAME_KINDS] = {{"Data", "#56b4e9"},
                        {"Lost in a collision", "#d55e00"},
                        {"Lost otherwise", "#e69f00"},
                        {"Acknowledgement", "#009e73"},
                        {"Broadcast", "#999999"}};

typedef struct stretch {
    const ssk_profile_frame *frames;
    size_t count;
    uint32_t senders[MOST_LANES]; /* In the order of the nodes. */
    size_t lanes;
    label_set names; /* Of the senders. */
    double left;     /* Where the time starts, in pixels. */
    double start_s;
    double length_s;
} stretch;

static frame_kind kind_of(const ssk_profile_frame *frame)
{
    if (frame->to == SSK_LINK_BROADCAST) {
        return BROADCAST;
    }
    switch (frame->verdict) {
    case SSK_VERDICT_RECEIVED:
    case SSK_PROFILE_NO_VERDICT:
        return frame->is_ack ? ACK : DATA;
    case SSK_VERDICT_BIT_ERRORS:
        return frame->overlapped ? COLLIDED : LOST;
    case SSK_VERDICT_TOO_WEAK:
    case SSK_VERDICT_OFF:
        return LOST;
    default:
        return COLLIDED;
    }
}

static const char *fate_of(const ssk_profile_frame *frame)
{
    static const char *const fates[] = {
        "received",  "bit errors",       "too weak",    "receiver busy", "lock taken by another",
        "collision", "receiver sending", "receiver off"};
    if (frame->verdict == SSK_VERDICT_BIT_ERRORS && frame->overlapped) {
        return "bit errors under interference";
    }
    return frame->verdict < SSK_COUNT(fates) ? fates[frame->verdict] : "sent";
}

static size_t lane_of(const stretch *shown, uint32_t sender)
{
    size_t lane = 0;
    while (lane < shown->lanes && shown->senders[lane] < sender) {
        lane++;
    }
    return lane;
}

/* Returns false if that would be one lane too many. */
static bool add_lane(stretch *shown, uint32_t sender)
{
    const size_t lane = lane_of(shown, sender);
    if (lane < shown->lanes && shown->senders[lane] == sender) {
        return true;
    }
    if (shown->lanes == MOST_LANES) {
        return false;
    }
    for (size_t i = shown->lanes++; i > lane; i--) {
        shown->senders[i] = shown->senders[i - 1];
    }
    shown->senders[lane] = sender;
    return true;
}

static stretch choose_stretch(const ssk_run_profile *profile, size_t most_frames)
{
    stretch shown = {.frames = profile->frames, .start_s = (double)profile->frames->sent_ns / 1e9};
    const double longest_s = (double)profile->frames->airtime_ns / 1e9 * SVG_WIDE / NARROWEST_FRAME;
    for (; shown.count < SSK_MIN(profile->frame_count, most_frames); shown.count++) {
        const ssk_profile_frame *frame = &shown.frames[shown.count];
        const double offset_s = (double)frame->sent_ns / 1e9 - shown.start_s;
        if (offset_s > longest_s || !add_lane(&shown, frame->from)) {
            break;
        }
        shown.length_s = fmax(shown.length_s, offset_s + (double)frame->airtime_ns / 1e9);
    }
    return shown;
}

static void name_lanes(stretch *shown, const stored_topology *topology)
{
    const char *names[MOST_LANES] = {0};
    for (size_t lane = 0; lane < shown->lanes; lane++) {
        names[lane] = topology->nodes[shown->senders[lane]].name;
    }
    labels_shorten(&shown->names, names, shown->lanes, MAX_NAME_BYTES);
    shown->left = 2 * NAME_GAP + SVG_LETTER * (double)shown->names.widest;
}

static double width_of(const stretch *shown, double seconds)
{
    return seconds / shown->length_s * (SVG_WIDE - shown->left - RIGHT);
}

static const char *addressee_of(const row_view *view, const ssk_profile_frame *frame)
{
    return frame->to == SSK_LINK_BROADCAST ? "all" : view->topology.nodes[frame->to].name;
}

static void draw_frame(FILE *stream, const row_view *view, const stretch *shown,
                       const ssk_profile_frame *frame)
{
    const double x = shown->left + width_of(shown, (double)frame->sent_ns / 1e9 - shown->start_s);
    const double width = width_of(shown, (double)frame->airtime_ns / 1e9);
    const size_t y = 8 + lane_of(shown, frame->from) * LANE_HEIGHT;
    fprintf(stream, "<path d=\"M%.1f %zuh%.1fv%dH%.1fz\" fill=\"%s\"><title>To ", x, y,
            fmax(width, 1.5), FRAME_HEIGHT, x, kinds[kind_of(frame)].colour);
    html_label(stream, addressee_of(view, frame), MAX_HOVER_BYTES);
    fprintf(stream, ", %.4g \u00b5s: %s</title></path>", (double)frame->airtime_ns / 1e3,
            fate_of(frame));
    const double period = (double)frame->block_pilots + frame->block_data;
    if (frame->block_pilots == 0 || frame->is_ack || frame->symbols == 0) {
        return;
    }
    /* A dashed line, whose dashes are the bursts of pilots. */
    const double per_symbol = width / frame->symbols;
    fprintf(stream,
            "<path class=\"pilots\" d=\"M%.1f %zuH%.1f\" stroke-dasharray=\"%.2f %.2f\"/>\n",
            x + per_symbol * frame->preamble, y + FRAME_HEIGHT / 2, x + width,
            per_symbol * frame->block_pilots, per_symbol * (period - frame->block_pilots));
}

static void draw_axes(FILE *stream, const stretch *shown, double bottom)
{
    const shown_unit time = unit_for("s", shown->length_s);
    const double step = svg_round_step(shown->length_s * time.factor / 10);
    char text[PHRASE_SIZE];
    for (int tick = 0; tick * step <= shown->length_s * time.factor; tick++) {
        const double x = shown->left + width_of(shown, tick * step / time.factor);
        fprintf(stream, "<path class=\"grid\" d=\"M%.0f 4V%.0f\"/>", x, bottom);
        svg_text(stream, x, bottom + 14, "middle", ssk_number_text(tick * step, 6, text));
    }
    snprintf(text, sizeof text, "Time after %.6g s (%s)", shown->start_s, time.text);
    svg_text(stream, (shown->left + SVG_WIDE) / 2.0, bottom + 31, "middle", text);
    for (size_t lane = 0; lane < shown->lanes; lane++) {
        svg_text(stream, shown->left - NAME_GAP, 18 + (double)lane * LANE_HEIGHT, "end",
                 shown->names.texts[lane]);
    }
    svg_legend legend = {stream, SVG_WIDE, shown->left, bottom + 50};
    bool occurs[FRAME_KINDS] = {false};
    for (size_t i = 0; i < shown->count; i++) {
        occurs[kind_of(&shown->frames[i])] = true;
    }
    for (size_t kind = 0; kind < FRAME_KINDS; kind++) {
        if (occurs[kind]) {
            svg_legend_add(&legend, kinds[kind].colour, NULL, kinds[kind].words);
        }
    }
    svg_legend_add(&legend, "black", NULL, "Pilots of data frames");
}

void timeline_draw(FILE *stream, const row_view *view, size_t most_frames)
{
    stretch shown = choose_stretch(&view->profile, most_frames);
    if (shown.count == 0 || !isnormal(shown.length_s)) {
        return;
    }
    name_lanes(&shown, &view->topology);
    const double bottom = 8 + (double)shown.lanes * LANE_HEIGHT;
    svg_begin(stream, "Timeline of frames", SVG_WIDE, bottom + 56);
    draw_axes(stream, &shown, bottom);
    for (size_t i = 0; i < shown.count; i++) {
        draw_frame(stream, view, &shown, &shown.frames[i]);
    }
    svg_begin_data(stream, "Start (ns),Airtime (ns),From,To,Frame,Outcome\n");
    for (const ssk_profile_frame *frame = shown.frames; frame < shown.frames + shown.count;
         frame++) {
        fprintf(stream, "%lld,%lld,", (long long)frame->sent_ns, (long long)frame->airtime_ns);
        html_csv_text(stream, view->topology.nodes[frame->from].name);
        fputc(',', stream);
        html_csv_text(stream, addressee_of(view, frame));
        fprintf(stream, ",%s,%s\n", frame->is_ack ? "ack" : "data", fate_of(frame));
    }
    char caption[PHRASE_SIZE];
    label_set listener;
    labels_shorten(&listener, &view->topology.nodes[view->profile.listener].name, 1,
                   MAX_HOVER_BYTES);
    snprintf(caption, sizeof caption,
             "%zu frame%s of the first run, by their senders, within hearing of %s.", shown.count,
             shown.count == 1 ? "" : "s", *listener.texts);
    svg_end(stream, caption);
}
