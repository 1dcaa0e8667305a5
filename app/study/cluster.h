/* Runs on other MPI ranks. Rank 0 leads the campaign as if it were alone, with one thread for each
 * rank: the first computes, and each other one hands its runs to its rank and waits. */
#ifndef APP_CLUSTER_H
#define APP_CLUSTER_H

#include "cli/command.h"

#include <ssk/campaign/engines.h>

#include <stdbool.h>

typedef struct launcher_info {
    bool several;  /* It has started more tasks, or has no way to show that it has not. */
    bool joinable; /* There may be more, and Open MPI can join them. */
    long rank;
    const char *variable; /* The one that shows that there are several. */
} launcher_info;

/* With SSK_MPI=off in the environment, no launcher is seen. */
launcher_info launcher_detect(void);

/* Does nothing for a single task. On ranks above 0 it serves runs until the campaign is over, and
 * sets `served`. It refuses tasks that cannot be joined, and ranks whose arguments or builds
 * differ. */
ssk_status cluster_join(invocation *call, bool *served, ssk_error *error);
void cluster_leave(int exit_status);

/* None outside mpirun. */
remote_workers cluster_workers(void);

#endif
