/* What the environment says of the launcher that started this process, such as mpirun or srun. */
#include "study/cluster.h"

#include <ssk/core/array.h>

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The variables for a task's rank and the number of tasks. Launchers nest, as mpirun starts its
 * daemons with srun, so the innermost come first. SLURM_NTASKS is not among them: a batch script
 * has it too, although only one copy of the script runs. */
typedef struct launcher_variables {
    const char *rank;
    const char *size;
    const char *local_size; /* The tasks on this node, from a launcher that gives no total. */
    bool also_from_srun;    /* Slurm or one of its MPI plugins may have set them. */
} launcher_variables;

static const launcher_variables variables[] = {
    /* Open MPI */
    {.rank = "OMPI_COMM_WORLD_RANK", .size = "OMPI_COMM_WORLD_SIZE"},
    /* MVAPICH */
    {.rank = "MV2_COMM_WORLD_RANK", .size = "MV2_COMM_WORLD_SIZE"},
    /* MPICH, Intel MPI, srun --mpi=pmi2 */
    {.rank = "PMI_RANK", .size = "PMI_SIZE", .also_from_srun = true},
    /* MPICH with -pmi-port */
    {.rank = "PMI_ID", .local_size = "MPI_LOCALNRANKS"},
    /* Cray */
    {.rank = "PALS_RANKID", .local_size = "PALS_LOCAL_SIZE", .also_from_srun = true},
    {.rank = "ALPS_APP_PE"},
    {.rank = "SLURM_PROCID", .size = "SLURM_STEP_NUM_TASKS", .also_from_srun = true},
    {.rank = "PMIX_RANK"},
};

/* -1 if it is not set. */
static long number_in(const char *variable)
{
    const char *text = variable ? getenv(variable) : NULL;
    return text && *text ? strtol(text, NULL, 10) : -1;
}

/* PMIX_RANK alone may be left over from an outer job. A launcher also gives its server's address.
 */
static bool has_pmix_server(void)
{
    static const char *const addresses[] = {"PMIX_SERVER_URI",   "PMIX_SERVER_URI2",
                                            "PMIX_SERVER_URI21", "PMIX_SERVER_URI3",
                                            "PMIX_SERVER_URI4",  "PMIX_SERVER_URI41"};
    for (size_t i = 0; getenv("PMIX_RANK") && i < SSK_COUNT(addresses); i++) {
        if (getenv(addresses[i])) {
            return true;
        }
    }
    return false;
}

/* Under `srun -n 16 --pty bash`, task 0 gets the terminal and the other shells exit at once. What
 * is typed there inherits the variables of all 16, but is not itself a task that srun started. */
static bool is_typed_in_sruns_shell(const launcher_variables *names)
{
    const bool is_in_shell = getenv("SLURM_PTY_PORT") && number_in("SLURM_PROCID") == 0 &&
                             number_in("SLURM_TASK_PID") != getpid();
    /* An mpiexec that was typed there gives a size of its own, or MPICH's MPI_LOCALNRANKS. */
    const long size = number_in(names->size);
    return is_in_shell && names->also_from_srun && number_in(names->rank) == 0 &&
           (size < 0 || size == number_in("SLURM_STEP_NUM_TASKS")) && !getenv("MPI_LOCALNRANKS");
}

/* The variable by which this task counts as one of several, or NULL. */
static const char *sign_of_several(const launcher_variables *names)
{
    const long rank = number_in(names->rank);
    const long local_size = number_in(names->local_size);
    if (number_in(names->size) > 1) {
        return names->size;
    }
    if (rank == 0 && local_size > 1) {
        return names->local_size;
    }
    /* Where nothing can show that rank 0 is alone, it does as the other ranks do. */
    const bool cannot_tell = names->local_size && local_size < 0 && !has_pmix_server() &&
                             number_in("SLURM_STEP_NUM_TASKS") != 1;
    return rank > 0 || (rank == 0 && cannot_tell) ? names->rank : NULL;
}

launcher_info launcher_detect(void)
{
    const char *setting = getenv("SSK_MPI");
    if (setting && strcmp(setting, "off") == 0) {
        return (launcher_info){0};
    }
    for (size_t i = 0; i < SSK_COUNT(variables); i++) {
        const launcher_variables *names = &variables[i];
        if (number_in(names->size) == 1 || is_typed_in_sruns_shell(names)) {
            return (launcher_info){0};
        }
        const char *sign = sign_of_several(names);
        if (sign) {
            return (launcher_info){.several = true,
                                   .joinable = i == 0 || has_pmix_server(),
                                   .rank = number_in(names->rank),
                                   .variable = sign};
        }
    }
    return (launcher_info){.joinable = has_pmix_server()};
}
