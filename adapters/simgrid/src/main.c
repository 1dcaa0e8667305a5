/* The program behind `ssksim run --engine simgrid`. It honours every setting of a network. */
#include <ssk/engine/engine.h>
#include <ssk/simgrid/run.h>

static ssk_status run(const ssk_job *job, ssk_results *results, ssk_error *error)
{
    return ssk_simgrid_run(&job->scenario->network, job->seed, &job->observer, results, error);
}

int main(int argc, char **argv)
{
    const ssk_engine engine = {.run = run};
    return ssk_engine_main(argc, argv, &engine);
}
