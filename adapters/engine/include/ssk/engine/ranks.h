/* Messages between MPI ranks. ssksim loads the module that offers this only under mpirun, so plain
 * runs need no MPI. */
#ifndef SSK_ENGINE_RANKS_H
#define SSK_ENGINE_RANKS_H

#include <ssk/engine/request.h>

SSK_BEGIN_DECLS

/* `send` and `poll` may be called from any thread. */
typedef struct ssk_ranks {
    bool (*start)(int *rank, int *count);
    bool (*send)(int to, ssk_bytes bytes);
    /* Returns false if no message has come. One that finds no memory ends all ranks. */
    bool (*poll)(int from, ssk_bytes *bytes);
    void (*finish)(void);
    void (*abort)(int status);
} ssk_ranks;

#define SSK_RANKS_SYMBOL "ssk_mpi_ranks"

SSK_END_DECLS
#endif
