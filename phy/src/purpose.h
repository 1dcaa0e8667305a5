/* What the random streams of this layer are for. Changing a number changes every result. */
#ifndef SSK_PHY_PURPOSE_H
#define SSK_PHY_PURPOSE_H

enum {
    SSK_PURPOSE_CHANNEL = 1,
    SSK_PURPOSE_CLARKE = 2,
    SSK_PURPOSE_NOISE = 3,
    SSK_PURPOSE_DATA = 4,
    SSK_PURPOSE_IMPORTANCE_SAMPLING = 5,
    SSK_PURPOSE_FRAME = 6,
    SSK_PURPOSE_INTERLEAVER = 7,
};

#endif
