/* The command new. */
#include "cli/command.h"
#include "cli/console.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static const char starter[] =
    "# A scenario for ssksim. Only duration, nodes and flows are required.\n"
    "# `ssksim manual keys` lists every key, and `ssksim check` validates this file.\n"
    "name: Sensor star\n"
    "duration: 2s\n"
    "replications: 10         # independent runs, for the 95 % intervals\n"
    "\n"
    "radio:\n"
    "  scheme: ssk            # ssk, tosd, qam or alamouti\n"
    "  nt: 4                  # transmit antennas\n"
    "  nr: 2                  # receive antennas\n"
    "  pilots: 3              # per transmit antenna and block, or perfect\n"
    "  block_symbols: 256     # data symbols between pilot bursts\n"
    "  code: none             # or conv or ldpc, with a code_rate from 1/2 to 5/6\n"
    "  symbol_rate: 1MHz\n"
    "  frequency: 2.4GHz\n"
    "  tx_power: 0dBm\n"
    "  fidelity: block        # abep, block, symbol, waveform, or with a code miesm\n"
    "\n"
    "channel:\n"
    "  path_loss: {model: log-distance, exponent: 3}\n"
    "  fading: {model: rayleigh}   # follows the nodes' speeds; `doppler: none` is block fading\n"
    "\n"
    "mac:\n"
    "  type: csma             # aloha, slotted-aloha, csma or tdma\n"
    "  retries: 3             # 0: no acknowledgements\n"
    "\n"
    "nodes:\n"
    "  - {name: sink, position: [0, 0]}\n"
    "  - {name: sensor, count: 10, layout: {type: ring, radius: 40m}}\n"
    "\n"
    "flows:                   # traffic: poisson, periodic, saturated, on-off or trace\n"
    "  - {from: sensor, to: sink, traffic: saturated, size: 128B}\n"
    "\n"
    "# Any key can be swept:\n"
    "# sweep:\n"
    "#   radio.pilots: [1, 2, 3, 5, 10]\n";

static ssk_status run(invocation *call, ssk_error *error)
{
    if (!call->operand) {
        fputs(starter, stdout);
        return SSK_OK;
    }
    FILE *file = fopen(call->operand, "wx");
    if (!file) {
        return SSK_FAIL(error, SSK_INVALID, "cannot create %.300s: %s", call->operand,
                        errno == EEXIST ? "it exists already" : strerror(errno));
    }
    fputs(starter, file);
    if (fclose(file) != 0) {
        ssk_error_set(error, SSK_FAILED, "cannot write %.300s: %s", call->operand, strerror(errno));
        unlink(call->operand);
        return SSK_FAILED;
    }
    console_say("Wrote %s. Next: ssksim run %s", call->operand, call->operand);
    return SSK_OK;
}

const cli_command new_command = {
    .name = "new",
    .operand = "[FILE]",
    .summary = "Write a commented starter scenario",
    .notes = "Without FILE it goes to standard output. A file that exists is left alone.",
    .examples = "ssksim new my-network.yaml\n",
    .run = run,
};
