/* A radio's modes: those that it lists, and their copies under pilots_per_link. */
#include "builder/builder.h"

#include <ssk/models/radio_queries.h>

#include <stdio.h>

static void read_mode(ssk_reader *reader, const ssk_value *list, size_t index, ssk_mode *mode)
{
    char step[32];
    snprintf(step, sizeof step, "radio.modes.%zu", index);
    const size_t length = ssk_reader_enter(reader, step);
    const size_t faults = reader->fault_count;
    const ssk_value *item = list->items[index];
    ssk_bind(reader, ssk_mode_settings, item, list, mode, true);
    if (reader->fault_count == faults) {
        ssk_status status = ssk_format_check(&mode->format, &reader->error);
        if (status == SSK_OK && ssk_value_get(item, "nt")) {
            status = ssk_check_codebook_width(&mode->format, &reader->error);
        }
        ssk_reader_check(reader, item, NULL, status);
    }
    ssk_reader_leave(reader, length);
}

/* 1, 2, 3, 4, 6, 8, 12, 16 and so on; or without `half_steps`, the powers of two. */
static size_t next_pilots(size_t pilots, bool half_steps)
{
    if (!half_steps || pilots == 1) {
        return 2 * pilots;
    }
    return (pilots & (pilots - 1)) == 0 ? pilots / 2 * 3 : pilots / 3 * 4;
}

static size_t count_steps(size_t most_pilots, bool half_steps)
{
    size_t steps = 0;
    for (size_t pilots = 1; pilots <= most_pilots; pilots = next_pilots(pilots, half_steps)) {
        steps++;
    }
    return steps;
}

static ssk_mode with_pilots(ssk_arena *arena, const ssk_mode *mode, size_t pilots)
{
    ssk_mode copy = *mode;
    copy.format.pilots = pilots;
    copy.name = mode->name ? ssk_arena_print(arena, "%.20s/np%zu", mode->name, pilots)
                           : ssk_arena_print(arena, "np%zu", pilots);
    return copy;
}

/* Each mode that may carry data, and sends pilots, is followed by its copies with other pilots. */
static void add_pilot_choices(ssk_arena *arena, size_t most_pilots, ssk_radio_config *radio)
{
    const ssk_mode only_mode = {.format = radio->format};
    const ssk_mode *listed = radio->mode_count > 0 ? radio->modes : &only_mode;
    const size_t listed_count = ssk_radio_data_format_count(radio);
    const bool half_steps = listed_count * (1 + count_steps(most_pilots, true)) <= SSK_MAX_MODES;
    ssk_mode *modes = ssk_arena_take(
        arena, listed_count * (1 + count_steps(most_pilots, half_steps)), sizeof *modes);
    size_t count = 0;
    for (const ssk_mode *mode = listed; modes && mode < listed + listed_count; mode++) {
        const size_t own_pilots = ssk_format_pilots_sent(&mode->format);
        if (own_pilots == 0) {
            modes[count++] = (ssk_mode){mode->name ? mode->name : "np0", mode->format};
            continue;
        }
        modes[count++] = with_pilots(arena, mode, own_pilots);
        for (size_t pilots = 1; pilots <= most_pilots; pilots = next_pilots(pilots, half_steps)) {
            if (pilots != own_pilots) {
                modes[count++] = with_pilots(arena, mode, pilots);
            }
        }
    }
    radio->modes = modes;
    radio->mode_count = arena->failed ? 0 : count;
    if (radio->adaptation == SSK_ADAPTATION_NONE) {
        radio->adaptation = SSK_ADAPTATION_IDEAL;
    }
}

void ssk_read_modes(ssk_builder *builder, const ssk_value *list, ssk_radio_config *radio)
{
    ssk_reader *reader = builder->reader;
    const size_t faults = reader->fault_count;
    if (list) {
        ssk_mode *modes = ssk_arena_take(reader->arena, list->count, sizeof *modes);
        for (size_t i = 0; modes && i < list->count; i++) {
            modes[i].format = radio->format;
            read_mode(reader, list, i, &modes[i]);
        }
        if (!modes || reader->fault_count > faults) {
            return;
        }
        radio->modes = modes;
        radio->mode_count = list->count;
        radio->format = modes->format;
    }
    const size_t listed = radio->mode_count;
    if (builder->top.pilots_per_link == 0 || listed > SSK_MAX_MODES) {
        return;
    }
    add_pilot_choices(reader->arena, builder->top.pilots_per_link, radio);
    if (radio->mode_count > SSK_MAX_MODES) {
        ssk_reader_fault(reader, builder->root, "pilots_per_link",
                         "up to %zu pilots for each of %zu modes make %zu choices, but a link can "
                         "have %d; lower pilots_per_link, or list fewer modes",
                         builder->top.pilots_per_link, listed, radio->mode_count, SSK_MAX_MODES);
    }
}
