/* What any long computation takes: a seed, and someone to watch it. */
#ifndef SSK_CORE_RUN_H
#define SSK_CORE_RUN_H

#include <ssk/core/error.h>

SSK_BEGIN_DECLS

/* The most threads that one call uses. */
#define SSK_MAX_JOBS 1024

/* Names one run of an experiment. All its random numbers follow from this. */
typedef struct ssk_seed {
    uint64_t seed;
    uint64_t replication;
} ssk_seed;

/* Lets a caller watch and stop long work. Zeroed, it does neither. */
typedef struct ssk_progress {
    /* Gets the share done, from 0 to 1, and returns false to stop. Any thread may call it. */
    bool (*report)(void *context, double done);
    void *context;
} ssk_progress;

SSK_END_DECLS
#endif
