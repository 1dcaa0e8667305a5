/* An engine's program that misbehaves on request, and then runs the built-in engine. MOCK is:
 *
 *   killed   The second replication is killed, and the others never end.
 *   deaf     It never ends, never reports progress, and ignores SIGINT.
 *   named    Each run adds its process and the parent of that to the file `processes`.
 *   removes  Each run removes the file p.csv.
 *   routes   It spends a second half-way through a route search.
 *   timed    Every run takes 0.4 s by the wall clock: 0.05 s of CPU time at the fidelity block,
 *            and 0.4 s at any other. */
#include <ssk/core/parallel.h>
#include <ssk/engine/engine.h>
#include <ssk/models/builtin.h>

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static bool is_asked(const char *behaviour)
{
    const char *asked = getenv("MOCK");
    return asked && strcmp(asked, behaviour) == 0;
}

static ssk_status run(const ssk_job *job, ssk_results *results, ssk_error *error)
{
    if (is_asked("named") || is_asked("deaf")) {
        FILE *list = fopen("processes", "a");
        fprintf(list, "%ld %ld\n", (long)getpid(), (long)getppid());
        fclose(list);
    }
    if (is_asked("killed") && job->seed.replication == 1) {
        raise(SIGKILL);
    }
    if (is_asked("killed") || is_asked("deaf")) {
        signal(SIGINT, SIG_IGN);
        fclose(fopen("started", "w"));
        sleep(500);
    }
    if (is_asked("removes")) {
        remove("p.csv");
    }
    if (is_asked("routes")) {
        SSK_TRY(ssk_progress_report(&job->observer.setup_progress, 0.5, error));
        sleep(1);
    }
    if (is_asked("timed")) {
        const bool fast = job->scenario->network.radios->fidelity == SSK_FIDELITY_BLOCK;
        while ((double)clock() / CLOCKS_PER_SEC < (fast ? 0.05 : 0.4)) {
        }
        usleep(fast ? 350000 : 0);
    }
    return ssk_builtin_run(&job->scenario->network, job->seed, &job->observer, results, error);
}

int main(int argc, char **argv)
{
    return ssk_engine_main(argc, argv, &(ssk_engine){NULL, run});
}
