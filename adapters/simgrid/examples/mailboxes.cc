/* Sensors report through a gateway to a wired server, which computes on each report. The actors
 * are plain SimGrid: only main knows of radios.
 *
 *     mailboxes sensors.xml [--no-radio] */
#include <ssk/simgrid/plugin.h>

#include <simgrid/Exception.hpp>
#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Host.hpp>
#include <simgrid/s4u/Mailbox.hpp>

#include <cstdio>

namespace s4u = simgrid::s4u;

namespace
{

constexpr int reports = 20;
constexpr size_t report_bytes = 4000;
constexpr double report_flops = 5e7;

struct Sensor {
    const char *name;
    double measured_s = 0;
    int analysed = 0;
    double delays_s = 0;
};

void measure(Sensor *sensor)
{
    for (int i = 0; i < reports; i++) {
        s4u::this_actor::sleep_until(i);
        sensor->measured_s = s4u::Engine::get_clock();
        try {
            s4u::Mailbox::by_name(sensor->name)->put(sensor, report_bytes);
        } catch (const simgrid::NetworkFailureException &) {
            std::fprintf(stderr, "%s could not send report %d\n", sensor->name, i);
        }
    }
}

void analyse(const char *mailbox)
{
    for (int i = 0; i < reports; i++) {
        try {
            auto *sensor = s4u::Mailbox::by_name(mailbox)->get<Sensor>();
            const double measured_s = sensor->measured_s;
            s4u::this_actor::execute(report_flops);
            sensor->analysed++;
            sensor->delays_s += s4u::Engine::get_clock() - measured_s;
        } catch (const simgrid::NetworkFailureException &) {
            continue;
        }
    }
}

} // namespace

int main(int argc, char **argv)
{
    const s4u::Engine engine(&argc, argv);
    const bool radio = argc == 2;
    if (!radio && (argc != 3 || std::string(argv[2]) != "--no-radio")) {
        std::fprintf(stderr, "usage: %s PLATFORM [--no-radio]\n", argv[0]);
        return 2;
    }
    engine.load_platform(argv[1]);
    ssk_error error;
    if (radio && ssk_simgrid_enable(nullptr, &error) != SSK_OK) {
        std::fprintf(stderr, "%s\n", error.message);
        return 2;
    }

    Sensor sensors[] = {{"sensor0"}, {"sensor1"}, {"sensor2"}};
    for (Sensor &sensor : sensors) {
        s4u::Actor::init("measure", s4u::Host::by_name(sensor.name))->start(measure, &sensor);
        s4u::Actor::init("analyse", s4u::Host::by_name("server"))->start(analyse, sensor.name);
    }
    engine.run();

    std::printf("sensor,analysed,delay_mean_s\n");
    for (const Sensor &sensor : sensors) {
        std::printf("%s,%d,%.4f\n", sensor.name, sensor.analysed,
                    sensor.delays_s / sensor.analysed);
    }
    return 0;
}
