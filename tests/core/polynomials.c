/* The portable polynomials, which must round as a processor with fused multiply-add does. */
#define SSK_LANES 4
#include "../../core/kernel/polynomials.h"

#include "support/test.h"

/* (1 + 2^-12)^2 lies halfway between two floats. A term too small for a double to hold beside it
 * still decides the rounding. Each lane takes its turn, among lanes that are no such case. */
START_TEST(a_sum_that_seems_halfway_is_rounded_once)
{
    const float below = 1 + 0x1p-11F;
    const float terms[] = {1 + 0x1p-12F, _i / 4 ? 0x1p-80F : -0x1p-80F};
    floats x = splat(1);
    x[_i % 4] = terms[0];
    const floats values = POLYNOMIAL(terms, x);
    ck_that(values[_i % 4] == (_i / 4 ? below + 0x1p-23F : below));
    ck_that(values[(_i + 1) % 4] == terms[0]);
}
END_TEST

START_TEST(sines_and_cosines_are_within_their_bound)
{
    for (int step = -100000; step <= 100000; step++) {
        const float x = (float)step / 200000;
        ck_near(sine_of_half_turns(splat(x))[0], sin(M_PI * x), 5e-7);
        ck_near(cosine_of_half_turns(splat(x))[3], cos(M_PI * x), 5e-7);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_sum_that_seems_halfway_is_rounded_once, 0, 8);
    tcase_add_test(tests, sines_and_cosines_are_within_their_bound);
}
