/* What the environment says of the launcher that started this process, such as mpirun or srun. */
#ifndef APP_LAUNCHER_H
#define APP_LAUNCHER_H

#include <stdbool.h>

typedef struct launcher_info {
    bool several;  /* It has started more tasks, or has no way to show that it has not. */
    bool joinable; /* There may be more, and Open MPI can join them. */
    long rank;
    const char *variable; /* The one that shows that there are several. */
} launcher_info;

/* With SSK_MPI=off in the environment, no launcher is seen. */
launcher_info launcher_detect(void);

#endif
