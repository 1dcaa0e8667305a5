#include <ssk/models/geometry.h>

#include <ssk/core/units.h>

static double dot(ssk_point a, ssk_point b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static ssk_point difference(ssk_point a, ssk_point b)
{
    return (ssk_point){a.x - b.x, a.y - b.y, a.z - b.z};
}

static ssk_point axis_of(const ssk_array_pose *array)
{
    const double broadside = array->orientation_deg * (SSK_PI / 180);
    return (ssk_point){-sin(broadside), cos(broadside), 0};
}

ssk_line_of_sight ssk_line_of_sight_between(const ssk_array_pose *from, const ssk_array_pose *to,
                                            const ssk_radio_config *radio, bool turns)
{
    const ssk_point path = difference(to->position, from->position);
    const double distance_m = sqrt(dot(path, path));
    if (distance_m == 0) {
        return (ssk_line_of_sight){0};
    }
    ssk_line_of_sight sight = {.departure_sin = (float)(dot(path, axis_of(from)) / distance_m),
                               .arrival_sin = (float)(-dot(path, axis_of(to)) / distance_m)};
    if (turns) {
        const double wavelength_m = SSK_LIGHT_M_PER_S / radio->frequency_hz;
        const double approach = dot(path, difference(from->velocity, to->velocity)) / distance_m;
        sight.cycles = (float)-fmod(distance_m / wavelength_m, 1);
        sight.doppler = (float)(approach / wavelength_m / radio->symbol_rate_hz);
    }
    return sight;
}

ssk_angles ssk_angles_setting(const ssk_fading *fading, bool has_positions)
{
    if (fading->angles != SSK_ANGLES_AUTO) {
        return fading->angles;
    }
    const bool is_given =
        fading->departure_deg != 0 || fading->arrival_deg != 0 || fading->los_phases_deg.values;
    return fading->model == SSK_FADING_RICIAN && has_positions && !is_given ? SSK_ANGLES_GEOMETRY
                                                                            : SSK_ANGLES_FIXED;
}

bool ssk_line_of_sight_matters(const ssk_fading *fading, bool turns)
{
    return fading->model == SSK_FADING_RICIAN && (turns || fading->angles == SSK_ANGLES_GEOMETRY);
}
