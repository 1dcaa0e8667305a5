/* The platform's properties that begin with ssk/. An unknown one is an error. */
#ifndef SSK_SIMGRID_PROPERTIES_H
#define SSK_SIMGRID_PROPERTIES_H

#include "platform.h"
#include "setup.h"

/* Reads the common settings. This comes first, since a station copies them as it is added. */
ssk_status ssk_sg_read_zones(ssk_sg_setup *setup, ssk_error *error);

ssk_status ssk_sg_read_hosts_and_links(ssk_sg_setup *setup, ssk_error *error);

/* A host's properties other than those of its radio. */
typedef struct ssk_sg_pose {
    ssk_point position;
    double orientation_deg;
    double speed; /* At which it goes to each later position. */
} ssk_sg_pose;

/* Sets the one member that the property is for. */
ssk_status ssk_sg_read_pose(const ssk_sg_property *property, ssk_sg_pose *pose, ssk_error *error);

typedef ssk_status (*ssk_sg_property_reader)(void *context, const ssk_sg_element *element,
                                             const ssk_sg_property *property, ssk_error *error);

/* Reads each property, until one is refused. */
ssk_status ssk_sg_read_all(void *context, const ssk_sg_element *element,
                           ssk_sg_property_reader read, ssk_error *error);
/* Fails with the cause, behind the names of the element and the property. */
ssk_status ssk_sg_blame(const ssk_sg_element *element, const char *key, const ssk_error *cause,
                        ssk_error *error);

#endif
