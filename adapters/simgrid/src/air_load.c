#include "air_load.h"

#include "state.h"

#include <ssk/core/units.h>

static void change_link(ssk_sg_plugin *plugin, size_t air_link, double bytes_per_s)
{
    ssk_sg_air_load *load = &plugin->air_loads[air_link];
    load->frames = bytes_per_s > 0 ? load->frames + 1 : load->frames - 1;
    load->bytes_per_s = load->frames > 0 ? load->bytes_per_s + bytes_per_s : 0;
    ssk_sg_set_link_load(plugin->setup.air_links[air_link].link, load->bytes_per_s, &load->load);
}

static void change_links(ssk_sg_plugin *plugin, const ssk_sg_leg *leg, double bytes_per_s)
{
    change_link(plugin, leg->first_air_link, bytes_per_s);
    if (leg->last_air_link != leg->first_air_link) {
        change_link(plugin, leg->last_air_link, bytes_per_s);
    }
}

void ssk_sg_air_load_begin(ssk_sg_plugin *plugin, size_t node, const ssk_sg_leg *leg,
                           const ssk_frame *frame)
{
    /* A frame may start at the very end of the one before, whose alarm has yet to ring. */
    ssk_sg_air_load_end(plugin, node);
    const size_t payload_bytes = frame->bytes - plugin->setup.config.network.mac.header_bytes;
    const ssk_sg_frame_load load = {.leg = *leg,
                                    .bytes_per_s = (double)payload_bytes /
                                                   ssk_ns_to_seconds(frame->airtime_ns),
                                    .end_ns = frame->sent_ns + frame->airtime_ns};
    plugin->frame_loads[node] = load;
    change_links(plugin, leg, load.bytes_per_s);
    ssk_sg_clock_set_alarm(&plugin->clock, node, load.end_ns);
}

void ssk_sg_air_load_end(ssk_sg_plugin *plugin, size_t node)
{
    ssk_sg_frame_load *load = &plugin->frame_loads[node];
    if (load->bytes_per_s > 0 && load->end_ns <= plugin->clock.now_ns) {
        change_links(plugin, &load->leg, -load->bytes_per_s);
        load->bytes_per_s = 0;
    }
}
