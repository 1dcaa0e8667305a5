/* Gives effect to the properties that a program sets once the plugin is enabled. */
#ifndef SSK_SIMGRID_STEER_H
#define SSK_SIMGRID_STEER_H

#include "platform.h"

/* The element has the properties that have changed. A refusal ends the process. */
void ssk_sg_steer_by_properties(const ssk_sg_element *element);

#endif
