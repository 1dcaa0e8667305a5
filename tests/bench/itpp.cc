// The peer: the loops that a researcher would write with IT++. Noise is drawn a packet at a time,
// and nothing is allocated for a symbol. Each packet is one block.
#include "links.h"

#include <ssk/phy/format_queries.h>

#include <itpp/base/matfunc.h>
#include <itpp/base/math/elem_math.h>
#include <itpp/base/random.h>
#include <itpp/base/sort.h>
#include <itpp/base/specmat.h>
#include <itpp/comm/convcode.h>
#include <itpp/comm/modulator.h>

#include <cfloat>
#include <cstdio>
#include <cstring>

namespace
{
using complex = std::complex<double>;

struct Packet {
    int nt;
    int nr;
    int words;
    int symbols;
    double deviation;
    itpp::cmat channel;
    itpp::cmat estimate;
    itpp::ivec sent;
    itpp::cmat noise;
};

// An output of `filters` filters for each receive antenna and symbol.
Packet prepare(const bench_link &link, int filters)
{
    const ssk_format format = bench_link_format(&link);
    const ssk_layout layout = ssk_format_layout(&format, link.bytes);
    Packet packet;
    packet.nt = int(layout.antennas);
    packet.nr = int(link.nr);
    packet.words = 1 << layout.bits_per_symbol;
    packet.symbols = int(layout.data);
    packet.deviation = std::sqrt(2 / itpp::inv_dB(link.em_n0_db));
    packet.noise.set_size(packet.nr * filters, packet.symbols);
    return packet;
}

void draw(Packet &packet, const bench_link &link)
{
    packet.channel = itpp::randn_c(packet.nr, packet.nt);
    packet.estimate = packet.channel;
    for (size_t pilot = 0; pilot < link.pilots; pilot++) {
        packet.estimate +=
            itpp::randn_c(packet.nr, packet.nt) * complex(packet.deviation / double(link.pilots));
    }
    packet.sent = itpp::randi(packet.symbols, 0, packet.words - 1);
    itpp::randn_c(packet.noise.rows(), packet.noise.cols(), packet.noise);
    packet.noise *= complex(packet.deviation);
}

int decide_ssk(const Packet &packet, const complex *received)
{
    int best = 0;
    double least = DBL_MAX;
    for (int t = 0; t < packet.nt; t++) {
        double distance = 0;
        for (int r = 0; r < packet.nr; r++) {
            distance += std::norm(received[r] - packet.estimate(r, t));
        }
        best = distance < least ? t : best;
        least = std::min(least, distance);
    }
    return best;
}

int decide_tosd(const Packet &packet, const complex *received)
{
    int best = 0;
    double most = -DBL_MAX;
    for (int t = 0; t < packet.nt; t++) {
        double metric = 0;
        for (int r = 0; r < packet.nr; r++) {
            const complex g = packet.estimate(r, t);
            const complex y = received[t * packet.nr + r];
            metric += g.real() * y.real() + g.imag() * y.imag() - std::norm(g) / 2;
        }
        best = metric > most ? t : best;
        most = std::max(most, metric);
    }
    return best;
}

double keyed(const bench_link *link, size_t packets)
{
    const bool tosd = link->scheme == SSK_SCHEME_TOSD;
    Packet packet = prepare(*link, tosd ? int(link->size) : 1);
    double errors = 0;
    for (size_t i = 0; i < packets; i++) {
        draw(packet, *link);
        for (int k = 0; k < packet.symbols; k++) {
            const int sent = packet.sent(k);
            complex *received = &packet.noise(0, k);
            for (int r = 0; r < packet.nr; r++) {
                received[(tosd ? sent * packet.nr : 0) + r] += packet.channel(r, sent);
            }
            errors += __builtin_popcount(unsigned(
                sent ^ (tosd ? decide_tosd(packet, received) : decide_ssk(packet, received))));
        }
    }
    return errors;
}

// The max-log soft values of one SSK symbol's bits, the lowest first.
void demap_ssk(const Packet &packet, const complex *received, int bits, double *soft)
{
    double least[10][2]; // For each bit and its value. There are at most 2^10 antennas.
    std::fill_n(&least[0][0], 2 * bits, DBL_MAX);
    for (int t = 0; t < packet.nt; t++) {
        double distance = 0;
        for (int r = 0; r < packet.nr; r++) {
            distance += std::norm(received[r] - packet.estimate(r, t));
        }
        for (int bit = 0; bit < bits; bit++) {
            least[bit][t >> bit & 1] = std::min(least[bit][t >> bit & 1], distance);
        }
    }
    for (int bit = 0; bit < bits; bit++) {
        soft[bit] = least[bit][1] - least[bit][0];
    }
}

// SSK under the convolutional code at rate 1/2, with a random interleaver.
double coded_ssk(const bench_link *link, size_t packets)
{
    Packet packet = prepare(*link, 1);
    const int bits = __builtin_ctzl(link->size);
    const int coded_bits = 2 * (8 * int(link->bytes) + 6);
    itpp::Convolutional_Code code;
    code.set_generator_polynomials(itpp::ivec("0133 0171"), 7);
    const itpp::ivec order = itpp::sort_index(itpp::randu(bits * packet.symbols));
    itpp::bvec coded;
    itpp::bvec decoded;
    itpp::vec soft(order.size());
    double errors = 0;
    for (size_t i = 0; i < packets; i++) {
        draw(packet, *link);
        const itpp::bvec info = itpp::randb(8 * int(link->bytes));
        code.encode_tail(info, coded);
        for (int k = 0; k < packet.symbols; k++) {
            const int *places = &order(k * bits);
            int antenna = 0;
            for (int bit = 0; bit < bits; bit++) {
                antenna |= places[bit] < coded_bits ? int(coded(places[bit])) << bit : 0;
            }
            complex *received = &packet.noise(0, k);
            for (int r = 0; r < packet.nr; r++) {
                received[r] += packet.channel(r, antenna);
            }
            double values[10];
            demap_ssk(packet, received, bits, values);
            for (int bit = 0; bit < bits; bit++) {
                soft(places[bit]) = values[bit];
            }
        }
        code.decode_tail(soft.left(coded_bits), decoded);
        for (int bit = 0; bit < info.size(); bit++) {
            errors += info(bit) != decoded(bit);
        }
    }
    return errors;
}

// Both send through IT++'s modulator, and combine before its demodulator.
double grid(const bench_link *link, size_t packets)
{
    const itpp::QAM modulator(int(link->size));
    Packet packet = prepare(*link, 1);
    itpp::cvec combined(packet.symbols);
    double errors = 0;
    for (size_t i = 0; i < packets; i++) {
        draw(packet, *link);
        const itpp::bvec bits = itpp::randb(8 * int(link->bytes));
        const itpp::cvec s = modulator.modulate_bits(bits) / std::sqrt(packet.nt);
        const itpp::cmat &h = packet.channel;
        const itpp::cmat &g = packet.estimate;
        combined.zeros();
        for (int k = 0; k < packet.symbols; k += packet.nt) {
            for (int r = 0; r < packet.nr; r++) {
                if (packet.nt == 1) {
                    combined(k) += conj(g(r, 0)) * (h(r, 0) * s(k) + packet.noise(r, k));
                    continue;
                }
                const complex first = h(r, 0) * s(k) + h(r, 1) * s(k + 1) + packet.noise(r, k);
                const complex second =
                    h(r, 1) * conj(s(k)) - h(r, 0) * conj(s(k + 1)) + packet.noise(r, k + 1);
                combined(k) += conj(g(r, 0)) * first + g(r, 1) * conj(second);
                combined(k + 1) += conj(g(r, 1)) * first - g(r, 0) * conj(second);
            }
        }
        combined *= complex(std::sqrt(packet.nt) / itpp::sum_sqr(itpp::abs(itpp::cvectorize(g))));
        const itpp::bvec decided = modulator.demodulate_bits(combined);
        for (int bit = 0; bit < bits.size(); bit++) {
            errors += bits(bit) != decided(bit);
        }
    }
    return errors;
}

// The words of SM, or of GSM with two active antennas, as columns.
itpp::cmat list_words(const bench_link &link, const Packet &packet)
{
    const int order = int(link.order);
    const itpp::QAM modulator(order);
    const itpp::cvec points = modulator.get_symbols()(modulator.get_bits2symbols());
    itpp::cmat words = itpp::zeros_c(packet.nt, packet.words);
    int word = 0;
    for (int first = 0; first < packet.nt; first++) {
        for (int i = 0; link.scheme == SSK_SCHEME_SM && i < order; i++) {
            words(first, word++) = points(i);
        }
        for (int second = first + 1; link.scheme == SSK_SCHEME_GSM && second < packet.nt;
             second++) {
            for (int i = 0; i < order * order && word < packet.words; i++, word++) {
                words(first, word) = points(i / order) / std::sqrt(2);
                words(second, word) = points(i % order) / std::sqrt(2);
            }
        }
    }
    return words;
}

// Works out every word's signal once for a packet. Each then is like one antenna's channel in SSK.
double spatial(const bench_link *link, size_t packets)
{
    Packet packet = prepare(*link, 1);
    const itpp::cmat words = list_words(*link, packet);
    Packet signals = packet;
    signals.nt = packet.words;
    double errors = 0;
    for (size_t i = 0; i < packets; i++) {
        draw(packet, *link);
        signals.channel = packet.channel * words;
        signals.estimate = packet.estimate * words;
        for (int k = 0; k < packet.symbols; k++) {
            complex *received = &packet.noise(0, k);
            for (int r = 0; r < packet.nr; r++) {
                received[r] += signals.channel(r, packet.sent(k));
            }
            errors += __builtin_popcount(unsigned(packet.sent(k) ^ decide_ssk(signals, received)));
        }
    }
    return errors;
}

// Passes one symbol through the channel and all matched filters. Any orthonormal pulses cost the
// same.
void pass(const Packet &packet, const itpp::mat &pulses, int antenna, complex *samples,
          complex *outputs)
{
    for (int r = 0; r < packet.nr; r++, samples += pulses.rows()) {
        for (int n = 0; n < pulses.rows(); n++) {
            samples[n] =
                samples[n] * packet.deviation + packet.channel(r, antenna) * pulses(n, antenna);
        }
        for (int t = 0; t < packet.nt; t++) {
            complex sum = 0;
            for (int n = 0; n < pulses.rows(); n++) {
                sum += samples[n] * pulses(n, t);
            }
            outputs[t * packet.nr + r] = sum;
        }
    }
}

double tosd_waveform(const bench_link *link, size_t packets)
{
    const int length = 16;
    Packet packet = prepare(*link, 1);
    const int pilots = packet.nt * int(link->pilots);
    itpp::mat pulses(length, packet.nt);
    for (int n = 0; n < length; n++) {
        for (int t = 0; t < packet.nt; t++) {
            pulses(n, t) = std::sqrt(2.0 / length) * std::sin(M_PI * (t + 1) * (n + 0.5) / length);
        }
    }
    itpp::cvec outputs(packet.nt * packet.nr);
    double errors = 0;
    for (size_t i = 0; i < packets; i++) {
        packet.channel = itpp::randn_c(packet.nr, packet.nt);
        packet.estimate = itpp::zeros_c(packet.nr, packet.nt);
        packet.sent = itpp::randi(packet.symbols, 0, packet.nt - 1);
        itpp::randn_c(packet.nr * length, pilots + packet.symbols, packet.noise);
        for (int k = 0; k < pilots + packet.symbols; k++) {
            const int antenna = k < pilots ? k % packet.nt : packet.sent(k - pilots);
            pass(packet, pulses, antenna, &packet.noise(0, k), outputs._data());
            for (int r = 0; k < pilots && r < packet.nr; r++) {
                packet.estimate(r, antenna) +=
                    outputs(antenna * packet.nr + r) / double(link->pilots);
            }
            errors +=
                k < pilots
                    ? 0
                    : __builtin_popcount(unsigned(antenna ^ decide_tosd(packet, outputs._data())));
        }
    }
    return errors;
}
} // namespace

int main(int argc, char **argv)
{
    const bench_link link = bench_link_read(argc, argv);
    if (link.code == SSK_CODE_CONV && link.scheme == SSK_SCHEME_SSK) {
        bench_link_time(&link, coded_ssk);
        return 0;
    }
    if (link.code != SSK_CODE_NONE) {
        std::fprintf(stderr, "The only coded loop is ssk with conv.\n");
        return 1;
    }
    if (link.scheme == SSK_SCHEME_SM || link.scheme == SSK_SCHEME_GSM) {
        bench_link_time(&link, spatial);
        return 0;
    }
    bench_link_time(&link, std::strcmp(link.method, "waveform") == 0            ? tosd_waveform
                           : ssk_scheme_reads(link.scheme, SSK_PARAMETER_ORDER) ? grid
                                                                                : keyed);
    return 0;
}
