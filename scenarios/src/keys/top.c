/* The keys of the top level. */
#include "keys/entries.h"

#include <ssk/scenarios/study.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

static const char *const transport_names[] = {"raw", "udp", "tcp", NULL};
static const char *const ns3_routing_names[] = {"static", "aodv", "olsr", NULL};

#define OWNER ssk_ns3_settings
static const ssk_setting ns3_keys[] = {
    {KEY("transport", CHOICE, transport, NULL,
         "Over IPv4; without it raw, or udp under aodv and olsr"),
     .choices = transport_names},
    {KEY("routing", CHOICE, routing, "static", "Static keeps the scenario's own routes"),
     .choices = ns3_routing_names},
    {KEY("flow_monitor", FLAG, flow_monitor, "false", "Write FlowMonitor's XML for each run")},
    {KEY("pcap", FLAG, pcap, "false", "Write a pcap file for each node and run")},
    {0},
};
#undef OWNER

#define OWNER ssk_top_entry
/* All sections of `channel` are stored in ssk_top_entry itself. */
#define LOSS_ROW(type, member, ...) NETWORK_ROW(type, path_loss.member, __VA_ARGS__)
#define FADING_ROW(type, member, ...) NETWORK_ROW(type, fading.member, __VA_ARGS__)

/* clang-format off */
static const ssk_setting loss_keys[] = {
    SSK_MEAN_LOSS_SETTINGS(LOSS_ROW)
    {KEY("em_n0", NUMBER, em_n0_db, NULL, "The paper's Em/N0, 3.01 dB above snr"),
     RANGE(DB, -296, 300), .only = ONLY(SSK_PATH_LOSS_FIXED), .rival = "snr"},
    {KEY("file", FILE, loss_file, NULL, "Table of from, to and loss in dB"),
     .only = ONLY(SSK_PATH_LOSS_TABLE), .required = true},
    {KEY("group", TEXT, loss_group, NULL, "The group whose members the table's numbers stand for"),
     .only = ONLY(SSK_PATH_LOSS_TABLE)},
    SSK_SHADOWING_SETTINGS(LOSS_ROW)
    {0},
};

/* A key without `only` that its model cannot honour is refused, rather than left unused. */
static const ssk_setting fading_keys[] = {
    SSK_FADING_SETTINGS(FADING_ROW)
    {KEY("axes", NAMES, channel_axes, NULL,
         "The order of the axes of channels, such as [n, nt, nr], where their shape does not say"),
     .only = ONLY(SSK_FADING_NONE) | ONLY(SSK_FADING_SAMPLES)},
    SSK_DOPPLER_SETTINGS(NETWORK_ROW)
    {0},
};

static const ssk_setting channel_keys[] = {
    {SECTION("path_loss", loss_keys, "Mean received power")},
    {SECTION("fading", fading_keys, "Small-scale fading, independent in each direction")},
    SSK_CHANNEL_SETTINGS(NETWORK_ROW)
    {0},
};

const ssk_setting ssk_top_keys[] = {
    {KEY("version", COUNT, version, "1", "Of the scenario format"), RANGE(NONE, 1, 1)},
    {KEY("name", TEXT, scenario.name, NULL, "Title of the report; the file's name without it"),
     .cosmetic = true},
    {KEY("seed", SEED, scenario.seed, "1", "Keys every random draw")},
    SSK_RUN_TIME_SETTINGS(NETWORK_ROW)
    {KEY("replications", COUNT, scenario.replications, "1",
         "Independent runs of each point; the least, under precision"),
     RANGE(NONE, 1, SSK_MAX_RUNS), .cosmetic = true},
    {KEY("redraw_layout", FLAG, redraw_layout, "true",
         "Place random layouts anew in each replication, alike for all points"),
     .needs = SSK_NEEDS_RANDOM_LAYOUT},
    {KEY("precision", NUMBER, scenario.precision, "none",
         "Replicate until the goodput's interval is within this share of it"),
     RANGE(SHARE, 1e-6, 0.99), .words = {{"none", 0}}, .cosmetic = true},
    {KEY("max_replications", COUNT, scenario.max_replications, "1000",
         "The most runs of a point, under precision"),
     RANGE(NONE, 2, SSK_MAX_RUNS), .needs = SSK_NEEDS_PRECISION, .cosmetic = true},
    {KEY("trace", FLAG, scenario.trace_frames, "false",
         "Write every frame's fate to a CSV file for each run")},
    {KEY("encoding", TEXT, encoding, NULL,
         "Of data files without a byte-order mark, such as windows-1252; UTF-8 without it")},
    {KEY("radio", SECTION, radio, NULL, "Every node's radio"), .section = ssk_radio_settings},
    {KEY("pilots_per_link", COUNT, pilots_per_link, "none",
         "Lets each link choose its pilots, up to so many, as if they were modes"),
     RANGE(NONE, 1, 1024), .words = {{"none", 0}}, .needs = SSK_NEEDS_UNICAST},
    {SECTION("channel", channel_keys, "Between every two nodes")},
    {KEY("mac", SECTION, scenario.network.mac, NULL, "Medium access"),
     .section = ssk_mac_settings},
    SSK_ROUTING_SETTINGS(NETWORK_ROW)
    {KEY("nodes", LIST, nodes, NULL, "Nodes and groups of nodes"), .section = ssk_node_keys,
     .required = true},
    {KEY("flows", LIST, flows, NULL, "Who sends to whom"), .section = ssk_flow_keys,
     .required = true},
    {KEY("ns3", SECTION, scenario.ns3, NULL, "For --engine ns3 only"), .section = ns3_keys,
     .optional = true},
    {KEY("sweep", STUDY, version, NULL,
         "Dotted keys, each with a list or a range; every combination is run")},
    {KEY("cases", STUDY, version, NULL,
         "Named sets of dotted keys that change together, crossed with the sweep")},
    {0},
};
/* clang-format on */

/* Follows a dotted name through sections, and adds up their offsets. */
static ssk_status find_nested(const char *key, const ssk_setting **setting, size_t *offset,
                              ssk_error *error)
{
    const ssk_setting *section = ssk_top_keys;
    for (const char *at = key;; at += strcspn(at, ".") + 1) {
        char name[64];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(at, "."), at);
        *setting = ssk_setting_find(section, name);
        if (!*setting) {
            ssk_error cause;
            ssk_fail_unknown_key(section, name, &cause);
            return SSK_FAIL(error, SSK_INVALID, "%.200s: %s", key, cause.message);
        }
        const bool last = !strchr(at, '.');
        if (last != ((*setting)->type != SSK_SETTING_SECTION) ||
            (last && (section == ssk_top_keys || section == ns3_keys))) {
            return SSK_FAIL(error, SSK_INVALID, "%s: expected one key of radio, channel or mac",
                            key);
        }
        if (last) {
            return SSK_OK;
        }
        *offset += (*setting)->offset;
        section = (*setting)->section;
    }
}

ssk_status ssk_scenario_set(ssk_network *network, ssk_radio_config *radio, const char *key,
                            const char *value, ssk_error *error)
{
    ssk_top_entry top = {.scenario.network = *network, .radio = *radio};
    const ssk_setting *setting = NULL;
    size_t offset = 0;
    ssk_error cause;
    SSK_TRY(find_nested(key, &setting, &offset, error));
    top.radio.power = ssk_power_or_defaults(&radio->power);
    if (ssk_setting_parse(setting, value, (char *)&top + offset, &cause) != SSK_OK) {
        return SSK_FAIL(error, SSK_INVALID, "%.200s: %s", key, cause.message);
    }
    if (strcmp(setting->name, "departure_angle") == 0 ||
        strcmp(setting->name, "arrival_angle") == 0) {
        ssk_fading_keep_given_angles(&top.scenario.network.fading);
    }
    if (strcmp(setting->name, "em_n0") == 0) {
        ssk_top_apply_em_n0(&top);
    }
    *network = top.scenario.network;
    *radio = top.radio;
    return SSK_OK;
}

void ssk_top_apply_em_n0(ssk_top_entry *top)
{
    top->scenario.network.path_loss.snr_db =
        top->em_n0_db - ssk_level_offset_db(&top->radio.format, SSK_LEVEL_EM_N0);
}

ssk_status ssk_check_codebook_width(const ssk_format *format, ssk_error *error)
{
    const ssk_matrices *table = &format->codebook;
    if (format->scheme == SSK_SCHEME_CODEBOOK && table->values && table->columns != format->nt) {
        return SSK_FAIL_KEY(
            error, "radio.nt",
            "nt is %zu, but the codebook has %zu columns; it needs a row for each word, "
            "and a column for each antenna",
            format->nt, table->columns);
    }
    return SSK_OK;
}
