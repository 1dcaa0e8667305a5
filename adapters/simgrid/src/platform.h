/* The parts of SimGrid's public interface that it offers only in C++. */
#ifndef SSK_SIMGRID_PLATFORM_H
#define SSK_SIMGRID_PLATFORM_H

#include <ssk/models/network.h>

#include <simgrid/forward.h>

SSK_BEGIN_DECLS

#define SSK_SG_PREFIX "ssk/"

bool ssk_sg_has_engine(void);
bool ssk_sg_has_platform(void);

/* Starts SimGrid on a platform with a host for each node, and no links. */
void ssk_sg_make_platform(const ssk_node *nodes, size_t count, sg_host_t *hosts);

/* Routers and zones share their names with hosts. Returns "router" or "zone" for one of those, and
 * otherwise NULL. */
const char *ssk_sg_non_host_type(const char *name);

/* Whether this is the whole of a split-duplex link, rather than one of its directions. */
bool ssk_sg_is_split_duplex(const_sg_link_t link);

typedef struct ssk_sg_property {
    const char *key; /* Without the prefix. */
    const char *value;
} ssk_sg_property;

/* A zone, host or link that has properties with our prefix, which are sorted by key. */
typedef struct ssk_sg_element {
    const char *type_name; /* "zone", "host" or "link". */
    const char *name;
    bool root; /* It is the outermost zone. */
    sg_host_t host;
    sg_link_t link;
    const ssk_sg_property *properties;
    size_t count;
} ssk_sg_element;

typedef ssk_status (*ssk_sg_visitor)(void *context, const ssk_sg_element *element,
                                     ssk_error *error);

/* Visits zones, then hosts in the order of their names, then links, until a visit fails. */
ssk_status ssk_sg_visit_properties(ssk_sg_visitor visit, void *context, ssk_error *error);

/* The callback runs in the kernel, whenever a host is switched on or off. */
void ssk_sg_watch_hosts(void (*switched)(const_sg_host_t host));

/* Ends the process, as SimGrid does when it meets a fault of the platform while it runs. */
__attribute__((noreturn)) void ssk_sg_die(const char *message);

SSK_END_DECLS
#endif
