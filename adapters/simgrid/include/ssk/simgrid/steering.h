/* Moves a station, or changes its radio, while the simulation runs. Any actor may steer any
 * station, and so may the main program after ssk_simgrid_enable. What is refused changes nothing.
 *
 * Setting a host's property does the same as ssk_simgrid_set, but a refusal then ends the program.
 * These functions keep the properties up to date. */
#ifndef SSK_SIMGRID_STEERING_H
#define SSK_SIMGRID_STEERING_H

#include <ssk/models/placement.h>
#include <ssk/models/radio.h>

#include <simgrid/forward.h>

SSK_BEGIN_DECLS

/* The station leaves its course now, goes straight to the destination at the speed, in metres per
 * second, and stays there. The call returns at once. Its channels fade as fast as it moves. With a
 * speed of 0 it jumps, which gives no Doppler shift. */
ssk_status ssk_simgrid_move(sg_host_t host, ssk_point destination, double speed, ssk_error *error);

/* Where the station is now. */
ssk_status ssk_simgrid_locate(const_sg_host_t host, ssk_point *position, ssk_error *error);

/* These hold from the station's next frame, be it a retry or an acknowledgement. */
ssk_status ssk_simgrid_set_tx_power(sg_host_t host, double tx_power_dbm, ssk_error *error);
ssk_status ssk_simgrid_set_pilots(sg_host_t host, size_t pilots, ssk_error *error);

/* Sets a host's property, such as "ssk/radio.block_symbols". Of a running radio, only the power and
 * the format of its frames can change. */
ssk_status ssk_simgrid_set(sg_host_t host, const char *property, const char *value,
                           ssk_error *error);

/* The station's radio as it is now. Any modes in it are valid until its next change. */
ssk_status ssk_simgrid_get_radio(const_sg_host_t host, ssk_radio_config *radio, ssk_error *error);

SSK_END_DECLS
#endif
