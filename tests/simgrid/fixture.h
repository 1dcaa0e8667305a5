/* What the SimGrid suites share: a small platform, actors, and times that follow from the frame
 * format. */
#ifndef TEST_SIMGRID_FIXTURE_H
#define TEST_SIMGRID_FIXTURE_H

#include "support/test.h"

#include <ssk/simgrid/plugin.h>

SSK_BEGIN_DECLS

/* Pieces of a platform file. */
#define PROP(key, value) "<prop id='ssk/" key "' value='" value "'/>"
#define HOST(name, properties) "<host id='" name "' speed='1Gf'>" properties "</host>"
#define STATION(name, position) HOST(name, PROP("position", position))
#define LINK(name, properties)                                                                     \
    "<link id='" name "' bandwidth='1MBps' latency='2ms'>" properties "</link>"
#define ROUTE(from, to, link) "<route src='" from "' dst='" to "'><link_ctn id='" link "'/></route>"
#define ZONE(content) "<zone id='field' routing='Floyd'>" content "</zone>"

/* Light takes 100 ns for this many metres. */
#define HOP "29.9792458"
#define HOP_S 100e-9

/* `sensor` and `other` are each one HOP from `gateway`, which has a wire to `server`. */
#define STAR_HOSTS                                                                                 \
    STATION("sensor", HOP " 0")                                                                    \
    STATION("other", "0 " HOP) STATION("gateway", "0 0") HOST("server", "")
#define STAR_ROUTES                                                                                \
    ROUTE("sensor", "gateway", "air")                                                              \
    ROUTE("other", "gateway", "air") ROUTE("gateway", "server", "wire")
#define STAR_PLATFORM                                                                              \
    ZONE(STAR_HOSTS LINK("air", PROP("gateway", "gateway")) LINK("wire", "") STAR_ROUTES)

/* Options with which a LINK takes its latency plus its bytes over its bandwidth. */
#define PLAIN_WIRES "--cfg=network/model:CM02 --cfg=network/crosstraffic:0"

static inline double wire_s(double bytes)
{
    return 2e-3 + bytes / 1e6;
}

/* Starts SimGrid with options separated by spaces, and loads the platform. */
void load(const char *zone, const char *options);

/* The default radio with ALOHA, at an SNR that loses nothing. */
ssk_simgrid_config clean_config(void);
void enable(ssk_simgrid_config config);

/* A frame of the default radio, by the bytes on the air. */
double frame_s(size_t bytes);
/* A message over one HOP under clean_config, until its last frame has arrived. */
double hop_s(size_t bytes);

/* One full frame and its acknowledgement. */
double exchange_s(void);
/* A message under clean_config and PLAIN_WIRES, from `sensor` to `server` and back. The wire is the
 * faster, so it adds only its time for the last frame, or for the first. */
double upload_s(size_t bytes);
double download_s(size_t bytes);

/* So many workers `w0`, `w1`, ... on a ring around `gateway`, which has a fibre to `server`. The
 * zone gets the properties. */
char *crowd_platform(size_t workers, double radius_m, const char *properties);

/* The link of a row of packets.csv, whose bytes are all on the air. */
void configure_row(const table *packets, size_t row, ssk_radio_config *radio, ssk_network *network);
/* A share of lost packets agrees with that row. */
void check_row(const table *packets, size_t row, double lost, double packet_count);

ssk_simgrid_counters counters_of(const char *host);

void spawn(const char *host, void (*code)(void *data), void *data);

/* One mailbox message between two actors that know nothing of radios. */
typedef struct message {
    const char *from;
    const char *to;
    size_t bytes;
    double start_s;
    double timeout_s; /* Of the sender. 0: none. */
    int put_result;   /* An sg_error_t, or -1 for an actor that was killed. */
    int get_result;
    double put_s;
    double get_s;
} message;

void post(message *msg);
void check_delivered(const message *msg, double time_s);
void check_failed(const message *msg, double time_s);

void switch_host(const char *host, double time_s, bool on);

/* SimGrid runs once in a process. This runs `code` in a new one, on a copy of the data that is
 * then copied back. */
void run_in_child(void (*code)(void *data), void *data, size_t size);
/* The same, for code that must end its process. Returns what it printed. */
char *stderr_of_dying_child(void (*code)(void *data), void *data);

SSK_END_DECLS
#endif
