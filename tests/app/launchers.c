/* Tasks that a launcher started either share one campaign, or stop. */
#include "app/runs.h"

#define SCENARIO "duration: 10ms\n" STAR
#define MPIRUN                                                                                     \
    "ASAN_OPTIONS=detect_leaks=0 mpirun --allow-run-as-root --oversubscribe --mca btl self,vader"

#define SRUN_PTY "SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=16 SLURM_PTY_PORT=40000 SLURM_TASK_PID=1"

static const char *const several_tasks[] = {
    "PMI_RANK=0 PMI_SIZE=4",
    "PMI_RANK=3 PMI_SIZE=4",
    "MV2_COMM_WORLD_RANK=0 MV2_COMM_WORLD_SIZE=2",
    "SLURM_PROCID=0 SLURM_NTASKS=2 SLURM_STEP_NUM_TASKS=2",
    "SLURM_PROCID=1 SLURM_NTASKS=2",
    "PALS_RANKID=5",
    "PALS_RANKID=0",
    "PALS_RANKID=0 PALS_LOCAL_SIZE=4",
    "PMI_ID=0",
    "PMI_ID=0 MPI_LOCALNRANKS=2",
    SRUN_PTY " PMI_RANK=0 PMI_SIZE=16 MPI_LOCALNRANKS=16", /* mpiexec, typed in the shell */
    SRUN_PTY " SLURM_PROCID=1",
    SRUN_PTY " sh -c 'SLURM_TASK_PID=$$ exec \"$@\"' -", /* srun started ssksim itself */
    "PMIX_RANK=1",
};

START_TEST(tasks_that_cannot_be_joined_stop)
{
    const char *command = (const char *[]){"run", "compare", "pilots"}[_i % 3];
    write_file("s.yaml", SCENARIO);
    expect_failure(2, "each would run the whole campaign",
                   text_of("%s ssksim %s s.yaml", several_tasks[_i], command));
    ck_that(!file_exists("out"));
    shell_ok("SSK_MPI=off %s ssksim run s.yaml", several_tasks[_i]);
}
END_TEST

static const char *const single_tasks[] = {
    "PMIX_RANK=0",
    "PMIX_RANK=0 PMIX_SERVER_URI2=unused SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1",
    "PMIX_RANK=0 PMIX_SERVER_URI2=unused OMPI_COMM_WORLD_RANK=0 OMPI_COMM_WORLD_SIZE=1",
    "PMI_RANK=0 PMI_SIZE=1 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2", /* mpiexec inside srun */
    "SLURM_PROCID=0 SLURM_NTASKS=64",                              /* A batch script */
    "PALS_RANKID=0 PALS_LOCAL_SIZE=1",
    "PMI_ID=0 MPI_LOCALNRANKS=1",
    (SRUN_PTY),
    (SRUN_PTY " PMI_RANK=0 PMI_SIZE=16"),
    (SRUN_PTY " PMIX_RANK=0 PMIX_SERVER_URI2=unused"),
};

/* The copy of the program has no MPI module beside it. */
START_TEST(a_single_task_simply_runs)
{
    write_file("s.yaml", SCENARIO);
    const char *expected = shell_ok("cp " BUILD_DIR "/ssksim .; ssksim run s.yaml");
    ck_assert_str_eq(shell_ok("%s ssksim run s.yaml", single_tasks[_i]), expected);
    ck_assert_str_eq(shell_ok("%s ./ssksim run s.yaml", single_tasks[_i]), expected);
}
END_TEST

START_TEST(link_says_that_it_shares_no_work)
{
    ck_contains(shell("PMI_RANK=0 PMI_SIZE=4 ssksim link --snr 9 --packets 9").err,
                "each does all of it");
}
END_TEST

/* A shell tells the ranks apart, since the mpirun of Open MPI 5.0.7 can crash on `A : B`. */
START_TEST(ranks_that_differ_stop)
{
    write_file("s.yaml", SCENARIO);
    expect_failure(2, "rank 2 has other arguments than rank 0: ssksim run s.yaml --seed 2",
                   MPIRUN
                   " -n 3 sh -c 'exec ssksim run s.yaml --seed $((1 + OMPI_COMM_WORLD_RANK / 2))'");
    shell_ok("cp " BUILD_DIR "/ssksim " BUILD_DIR "/ssksim-mpi.so .; echo >> ssksim");
    expect_failure(
        2, "rank 1 runs another build",
        MPIRUN " -n 2 sh -c '[ $OMPI_COMM_WORLD_RANK = 0 ] || folder=.; exec ${folder:-" BUILD_DIR
               "}/ssksim run s.yaml'");
    ck_that(!file_exists("out"));
}
END_TEST

START_TEST(other_ranks_tell_their_cpu_time)
{
    write_file("s.yaml", SCENARIO "replications: 6\n");
    shell_ok(MPIRUN " -n 3 ssksim run s.yaml --set duration=1s --set warmup=0s --out o");
    ck_assert_str_eq(shell_ok("sqlite3 o/runs.sqlite 'SELECT count(*) FROM runs WHERE cpu_seconds "
                              "> 0 AND cpu_seconds < seconds + 0.001'"),
                     "6\n");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, tasks_that_cannot_be_joined_stop, 0, SSK_COUNT(several_tasks));
    tcase_add_loop_test(tests, a_single_task_simply_runs, 0, SSK_COUNT(single_tasks));
    tcase_add_test(tests, link_says_that_it_shares_no_work);
    if (file_exists(BUILD_DIR "/ssksim-mpi.so")) {
        tcase_add_test(tests, ranks_that_differ_stop);
        tcase_add_test(tests, other_ranks_tell_their_cpu_time);
    }
}
