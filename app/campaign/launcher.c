#include "campaign/launcher.h"

#include <ssk/core/array.h>

#include <stdlib.h>
#include <string.h>

/* The variables for a task's rank and the number of tasks. Launchers nest, as mpirun starts its
 * daemons with srun, so the innermost come first. SLURM_NTASKS is not among them: a batch script
 * has it too, although only one copy of the script runs. */
static const struct {
    const char *rank;
    const char *size;
} variables[] = {
    {"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"}, /* Open MPI */
    {"MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE"},   /* MVAPICH */
    {"PMI_RANK", "PMI_SIZE"},                         /* MPICH, Intel MPI, srun --mpi=pmi2 */
    {"PMI_ID", NULL},                                 /* MPICH with -pmi-port */
    {"PALS_RANKID", NULL},                            /* Cray */
    {"ALPS_APP_PE", NULL},
    {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"},
    {"PMIX_RANK", NULL},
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

launcher_info launcher_detect(void)
{
    const char *setting = getenv("SSK_MPI");
    if (setting && strcmp(setting, "off") == 0) {
        return (launcher_info){0};
    }
    for (size_t i = 0; i < SSK_COUNT(variables); i++) {
        const long rank = number_in(variables[i].rank);
        const long size = number_in(variables[i].size);
        if (size == 1) {
            return (launcher_info){0};
        }
        if (size > 1 || rank > 0) {
            return (launcher_info){.several = true,
                                   .joinable = i == 0 || has_pmix_server(),
                                   .rank = rank,
                                   .variable = size > 1 ? variables[i].size : variables[i].rank};
        }
    }
    return (launcher_info){.joinable = has_pmix_server()};
}
