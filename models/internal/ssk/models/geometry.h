/* The line of sight between two antenna arrays, from where they are and how they move.
 *
 * An array is a horizontal line of antennas. Its broadside points `orientation_deg` anticlockwise
 * from the x axis, and its antennas are numbered towards the left of that, along the unit vector a.
 * For a unit vector u towards the other end, the angle from broadside has the sine u . a. */
#ifndef SSK_MODELS_GEOMETRY_H
#define SSK_MODELS_GEOMETRY_H

#include <ssk/models/mobility.h>
#include <ssk/models/radio.h>

SSK_BEGIN_DECLS

typedef struct ssk_array_pose {
    ssk_point position;
    ssk_point velocity;
    double orientation_deg;
} ssk_array_pose;

/* The fading's angles, with SSK_ANGLES_AUTO replaced: a Rician line of sight follows the geometry,
 * unless the fading gives it an angle or phases, or the nodes have no positions. */
ssk_angles ssk_angles_setting(const ssk_fading *fading, bool has_positions);

/* Whether a signal's own line of sight matters: under SSK_ANGLES_GEOMETRY, or where it turns. */
bool ssk_line_of_sight_matters(const ssk_fading *fading, bool turns);

/* For the radio's frequency and symbol rate. If it `turns`, its phase is -distance / wavelength,
 * and its Doppler shift the speed of approach over the wavelength. Two arrays in one place see each
 * other at broadside. */
ssk_line_of_sight ssk_line_of_sight_between(const ssk_array_pose *from, const ssk_array_pose *to,
                                            const ssk_radio_config *radio, bool turns);

SSK_END_DECLS
#endif
