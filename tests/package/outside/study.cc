/* Runs the first point of a scenario file, and so reaches through all four libraries. */
#include <ssk/models/builtin.h>
#include <ssk/scenarios/study.h>

#include <cstdio>

static bool run(const ssk_study *study, ssk_error *error)
{
    ssk_scenario *scenario = nullptr;
    ssk_results results{};
    const bool done = ssk_study_scenario(study, 0, nullptr, 0, &scenario, error) == SSK_OK &&
                      ssk_builtin_run(&scenario->network, ssk_seed{scenario->seed, 0}, nullptr,
                                      &results, error) == SSK_OK;
    if (done) {
        std::printf("%.0f packets delivered\n", results.rows[0].of[SSK_DELIVERED]);
    }
    ssk_results_free(&results);
    ssk_scenario_destroy(scenario);
    return done;
}

int main(int argc, char **argv)
{
    ssk_file file{};
    ssk_error error{};
    ssk_messages faults{};
    ssk_study *study = nullptr;
    const bool done =
        argc == 2 && ssk_file_read(argv[1], SSK_MAX_SCENARIO_BYTES, &file, &error) == SSK_OK &&
        ssk_study_read(&file, nullptr, 0, &study, &faults) == SSK_OK && run(study, &error);
    if (!done) {
        std::fprintf(stderr, "%s\n", faults.count > 0 ? faults.lines[0] : error.message);
    }
    ssk_study_destroy(study);
    ssk_messages_free(&faults);
    ssk_file_free(&file);
    return done ? 0 : 1;
}
