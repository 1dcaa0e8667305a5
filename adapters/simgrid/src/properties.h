/* The platform's properties that begin with ssk/. An unknown one is an error. */
#ifndef SSK_SIMGRID_PROPERTIES_H
#define SSK_SIMGRID_PROPERTIES_H

#include "setup.h"

/* Reads the common settings. This comes first, since a station copies them as it is added. */
ssk_status ssk_sg_read_zones(ssk_sg_setup *setup, ssk_error *error);

ssk_status ssk_sg_read_hosts_and_links(ssk_sg_setup *setup, ssk_error *error);

#endif
