/* The channels of a frame's blocks, several of which may come from one stream. */
#include "phy/links.h"

#include "channel/process.h"
#include "frame/layout.h"

#include <string.h>

enum {
    BLOCKS = 37,
    MOST_VALUES = 2 * 3 * 16
};

static const size_t sizes[][2] = {{1, 2}, {2, 4}, {3, 4}, {2, 8}, {3, 16}}; /* nr and nt */

typedef struct drawn {
    float h[BLOCKS][MOST_VALUES];
    float spare[BLOCKS][MOST_VALUES];
} drawn;

/* Visits the blocks of a frame that has so many, `stride` apart. */
static void draw(const size_t *size, uint64_t id, size_t blocks, size_t stride, bool with_spare,
                 drawn *out)
{
    const ssk_fading rayleigh = ssk_fading_defaults();
    const ssk_reception reception = {.seed = {1, 0}, .frame.id = id};
    const ssk_layout layout = {.blocks = blocks, .block_data = 10, .symbols = 10 * blocks};
    const size_t bytes = 2 * size[0] * size[1] * sizeof(float);
    ssk_channel_process process = {.offers_spare_normals = with_spare};
    ck_ok(ssk_channel_process_init(&process, &rayleigh, size[0], size[1], &test_error));
    ck_ok(ssk_channel_process_follow(&process, &reception, &reception.frame, &layout, &test_error));
    for (size_t i = 0; i < blocks; i++) {
        const size_t block = i * stride % blocks;
        memcpy(out->h[block], ssk_channel_process_seek(&process, 10 * block)->h, bytes);
        if (with_spare) {
            memcpy(out->spare[block], process.spare_normals, bytes);
        }
    }
    ssk_channel_process_free(&process);
}

/* So all fidelities and sweep points meet the same channels. */
START_TEST(a_block_has_one_channel_whatever_else_is_drawn)
{
    static drawn whole;
    static drawn other;
    draw(sizes[_i], 0, BLOCKS, 1, true, &whole);
    for (size_t blocks = 1; blocks <= BLOCKS; blocks++) {
        /* 41 is prime, so this stride visits every block. */
        draw(sizes[_i], 0, blocks, 41, blocks % 2, &other);
        for (size_t at = 0; at < blocks * MOST_VALUES; at++) {
            ck_that(other.h[at / MOST_VALUES][at % MOST_VALUES] ==
                    whole.h[at / MOST_VALUES][at % MOST_VALUES]);
        }
    }
}
END_TEST

/* The sum of n independent standard normals has the variance n. A value that was used twice would
 * add to that. */
START_TEST(channels_and_spare_normals_are_all_independent)
{
    enum {
        FRAMES = 4000
    };
    static drawn frame;
    const size_t values = 2 * sizes[_i][0] * sizes[_i][1];
    double squares = 0;
    for (uint64_t id = 0; id < FRAMES; id++) {
        draw(sizes[_i], id, BLOCKS, 1, true, &frame);
        double sum = 0;
        for (size_t at = 0; at < BLOCKS * values; at++) {
            sum +=
                M_SQRT2 * frame.h[at / values][at % values] + frame.spare[at / values][at % values];
        }
        squares += sum * sum / (double)(values * 2 * BLOCKS);
    }
    ck_near(squares / FRAMES, 1, 4 * sqrt(2.0 / FRAMES));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_block_has_one_channel_whatever_else_is_drawn, 0, SSK_COUNT(sizes));
    tcase_add_loop_test(tests, channels_and_spare_normals_are_all_independent, 0, SSK_COUNT(sizes));
}
