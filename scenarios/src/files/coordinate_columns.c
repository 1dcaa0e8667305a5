/* The columns of a table that give a place: in metres or degrees, and with a height. */
#include "files/table/columns.h"

#include <string.h>

#define X_NAMES "x xpos posx xcoord xposition xlocation east easting"
#define Y_NAMES "y ypos posy ycoord yposition ylocation north northing"
#define Z_NAMES "z zpos posz zcoord zposition zlocation"
#define LONGITUDE_NAMES "longitude lon lng long"
#define LATITUDE_NAMES "latitude lat"
#define HEIGHT_NAMES "height altitude alt elevation"

enum {
    X,
    Y,
    Z
};

/* The header that names the columns as they are set up, or NULL. */
static const ssk_row *find_header(const ssk_sheet *sheet, const ssk_row *given,
                                  const ssk_coordinate_columns *columns)
{
    if (given) {
        return ssk_row_names_columns(given, columns->all, columns->count) ? given : NULL;
    }
    return ssk_sheet_find_header(sheet, columns->all, columns->count);
}

static void name_geographic(ssk_column *xyz)
{
    xyz[X] = (ssk_column){.names = LONGITUDE_NAMES,
                          .unit = SSK_UNIT_DEGREE,
                          .compass = SSK_COMPASS_EAST,
                          .required = true};
    xyz[Y] = (ssk_column){.names = LATITUDE_NAMES,
                          .unit = SSK_UNIT_DEGREE,
                          .compass = SSK_COMPASS_NORTH,
                          .required = true};
}

static void name_plane(ssk_column *xyz, ssk_coordinates stated)
{
    const ssk_unit unit = stated >= SSK_COORDINATES_LON_LAT ? SSK_UNIT_DEGREE : SSK_UNIT_METRE;
    const bool swapped = stated == SSK_COORDINATES_LAT_LON;
    xyz[X] = (ssk_column){.names = X_NAMES,
                          .excluded = LONGITUDE_NAMES,
                          .unit = unit,
                          .compass = swapped ? SSK_COMPASS_NORTH : SSK_COMPASS_EAST,
                          .required = true};
    xyz[Y] = (ssk_column){.names = Y_NAMES,
                          .excluded = LATITUDE_NAMES,
                          .unit = unit,
                          .compass = swapped ? SSK_COMPASS_EAST : SSK_COMPASS_NORTH,
                          .required = true};
}

/* A header may name x and y, longitude and latitude, or both. x and y come first, unless degrees
 * are asked for. Returns whether longitude and latitude are to be read. */
static bool choose_horizontal(const ssk_sheet *sheet, const ssk_row *given,
                              const ssk_coordinate_columns *columns)
{
    name_plane(columns->xyz, columns->stated);
    if (columns->stated < SSK_COORDINATES_LON_LAT && find_header(sheet, given, columns)) {
        return false;
    }
    name_geographic(columns->xyz);
    if (find_header(sheet, given, columns)) {
        return true;
    }
    name_plane(columns->xyz, columns->stated);
    return false;
}

/* Where there is a z, that is the height. Returns the column that gives way to it, or NULL. */
static const char *choose_height(const ssk_sheet *sheet, const ssk_row *given,
                                 const ssk_coordinate_columns *columns)
{
    ssk_column *z = &columns->xyz[Z];
    z->names = HEIGHT_NAMES;
    const ssk_row *header = find_header(sheet, given, columns);
    const size_t place = header ? z->place : SSK_ABSENT;
    z->names = Z_NAMES;
    if (place != SSK_ABSENT && find_header(sheet, given, columns) && z->place != SSK_ABSENT &&
        z->place != place) {
        return header->cells[place];
    }
    z->names = Z_NAMES " " HEIGHT_NAMES;
    return NULL;
}

ssk_status ssk_sheet_find_coordinates(ssk_sheet *sheet, const ssk_row *given,
                                      ssk_coordinate_columns *columns)
{
    ssk_column *xyz = columns->xyz;
    xyz[Z] = (ssk_column){.names = Z_NAMES, .unit = SSK_UNIT_METRE};
    if (choose_horizontal(sheet, given, columns)) {
        if (columns->stated == SSK_COORDINATES_METRES) {
            return SSK_SHEET_FAIL(
                sheet, 0, "the columns are latitude and longitude, but `coordinates` is metres");
        }
        columns->stated = SSK_COORDINATES_LON_LAT;
    }
    columns->other_height = choose_height(sheet, given, columns);
    SSK_TRY(ssk_sheet_find_columns(sheet, given, columns->all, columns->count));
    const char *unit = xyz[X].symbol ? xyz[X].symbol : xyz[Y].symbol;
    if (unit && !(xyz[X].symbol && xyz[Y].symbol) &&
        strcmp(unit, ssk_unit_symbol(xyz[X].unit)) != 0) {
        return SSK_SHEET_FAIL(sheet, 0, "only one of x and y is in %s; give each its unit", unit);
    }
    if (unit && columns->stated == SSK_COORDINATES_AUTO) {
        columns->stated = SSK_COORDINATES_METRES;
    }
    return SSK_OK;
}
