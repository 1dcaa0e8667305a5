/* Finds the properties with our prefix that a program has set since the plugin read them. SimGrid
 * gives no signal for that, so they are compared with a copy. Call these only in the kernel. */
#ifndef SSK_SIMGRID_PROPERTY_WATCH_H
#define SSK_SIMGRID_PROPERTY_WATCH_H

#include "platform.h"

SSK_BEGIN_DECLS

/* `changed` gets an element with those of its properties that are new or have another value. The
 * stations are numbered as they are listed. `pause` is called when a run of SimGrid returns, after
 * a look at all elements. */
void ssk_sg_watch_properties(const sg_host_t *stations, size_t station_count,
                             void (*changed)(const ssk_sg_element *element), void (*pause)(void));

/* So that an actor's turn costs no more on a large platform. */
#define SSK_SG_STATIONS_PER_LOOK 256

void ssk_sg_look_at_station(size_t station);
/* Looks at up to so many stations, and at some of the other hosts, the links and the zones. Each
 * call goes on where the last one stopped. */
void ssk_sg_look_around(size_t stations);

/* Sets a station's property without reporting it. The key lacks the prefix. */
void ssk_sg_write_property(size_t station, const char *key, const char *value);

/* Writes up to three numbers, separated by spaces, as a property's value has them. */
#define SSK_SG_NUMBERS_SIZE 96
void ssk_sg_write_numbers(const double *numbers, size_t count, char text[SSK_SG_NUMBERS_SIZE]);

SSK_END_DECLS
#endif
