/* What the random streams of this layer are for. Changing a number changes every result. */
#ifndef SSK_MODELS_STREAM_PURPOSE_H
#define SSK_MODELS_STREAM_PURPOSE_H

enum {
    SSK_PURPOSE_BACKOFF = 101,
    SSK_PURPOSE_SHADOWING = 102,
    SSK_PURPOSE_TRAFFIC = 103,
    SSK_PURPOSE_PLACEMENT = 104,
    SSK_PURPOSE_MOBILITY = 105,
};

#endif
