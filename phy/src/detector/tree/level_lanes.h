/* The choices at one level of the words' tree, by rising distance from its centre. */
#ifndef SSK_LEVEL_LANES_H
#define SSK_LEVEL_LANES_H

#include "detector/tree/factor_lanes.h"

/* The sizes of a tree. Where they are constants, the compiler unrolls the loops over them. */
typedef struct tree_shape {
    size_t axes;
    size_t leaves;
    bool is_psk;
} tree_shape;

static inline size_t axes_of_a_level(tree_shape shape)
{
    return shape.is_psk ? 2 : 1;
}

static inline size_t leaf_axes_of(tree_shape shape)
{
    return shape.leaves * axes_of_a_level(shape);
}

/* The place, as a real number, of the direction of x + j y. As in CORDIC (Volder, 1959), it turns
 * that towards the real axis by ever smaller angles. The result is right to a quarter of a place,
 * which is enough to order the points. */
static inline doubles place_on_circle(doubles x, doubles y, uint32_t bits)
{
    /* cos(pi / 2^k) for k from 1, and the sine. */
    static const double turns[][2] = {{0, 1},
                                      {0.70710678118654752, 0.70710678118654752},
                                      {0.92387953251128676, 0.38268343236508977},
                                      {0.98078528040323045, 0.19509032201612827},
                                      {0.99518472667219689, 0.098017140329560602},
                                      {0.99879545620517239, 0.049067674327418014},
                                      {0.99969881869620422, 0.024541228522912288},
                                      {0.99992470183914454, 0.012271538285719926}};
    doubles place = {0};
    double step = (1U << bits) / 4.0;
    for (uint32_t k = 0; k < bits; k++) {
        const doubles sine = with_sign(turns[k][1], y);
        const doubles turned_x = x * turns[k][0] + y * sine;
        place += with_sign(step, y);
        y = y * turns[k][0] - x * sine;
        x = turned_x;
        step /= 2;
    }
    return place + with_sign(step, y);
}

/* The n places nearest to a centre form a window, which grows by one place at either end. */
typedef struct level_window {
    doubles middle; /* The centre, as a place. */
    doubles lowest;
} level_window;

typedef struct level_choice {
    longs place;
    doubles values[2];
    doubles cost; /* The sum over the level's axes of D (a - c)^2. */
} level_choice;

static ALWAYS_INLINE level_window open_window(const ssk_tree_level *level, bool is_psk,
                                              const doubles *centre)
{
    return (level_window){is_psk ? place_on_circle(centre[0], centre[1], level->bits)
                                 : centre[0] + level->half_width,
                          {0}};
}

/* The next nearest choice, after so many earlier ones. */
static ALWAYS_INLINE level_choice widen(level_window *window, const ssk_tree_level *level,
                                        bool is_psk, const doubles *centre, doubles pivot,
                                        double earlier)
{
    doubles lowest = window->middle - earlier / 2;
    if (!is_psk) {
        lowest = lesser_doubles(greater_doubles(lowest, splat_double(0)),
                                splat_double(2 * level->half_width - earlier));
    }
    lowest = round_doubles(lowest);
    const doubles place =
        earlier > 0 ? choose_where_below(lowest, window->lowest, lowest, lowest + earlier) : lowest;
    window->lowest = lowest;
    level_choice choice = {.place = to_longs(place)};
    if (!is_psk) {
        const doubles miss = place - window->middle;
        choice.values[0] = place - level->half_width;
        choice.cost = pivot * (miss * miss);
        return choice;
    }
    const size_t points = (size_t)1 << level->bits;
    choice.place &= (int64_t)points - 1;
    const longs label = choice.place ^ (choice.place >> 1 & level->gray_mask);
    choice.values[0] = look_up_doubles(level->values, points, label);
    choice.values[1] = look_up_doubles(level->values + SSK_MAX_ORDER, points, label);
    const doubles misses[2] = {choice.values[0] - centre[0], choice.values[1] - centre[1]};
    choice.cost = pivot * (misses[0] * misses[0] + misses[1] * misses[1]);
    return choice;
}

/* The centres of the axes below `axis`, once its level has made a choice. */
static ALWAYS_INLINE void move_centres(const set_factors *factors, size_t axis, bool is_psk,
                                       const level_choice *choice, const doubles *centres,
                                       doubles *moved)
{
    for (size_t i = 0; i < axis; i++) {
        moved[i] = centres[i] - factors->lower[axis][i] * choice->values[0];
        if (is_psk) {
            moved[i] -= factors->lower[axis + 1][i] * choice->values[1];
        }
    }
}

#endif
