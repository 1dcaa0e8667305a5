// Our decoders and their peers, on the same codewords in the same Gaussian noise. It prints the
// information bits per second of processor time, and the frame error rate. Only decoding is timed:
// each decoder gets its soft values in its own form, and leaves its bits in its own.
#include "grid.h"
#include "links.h"

// The stage's private headers are C.
#define restrict __restrict
extern "C" {
#include "code/code.h"
#include "code/ldpc.h"
#include "code/viterbi.h"
#include "phy/awgn.h"

#include <fec.h>
}

#include <itpp/comm/convcode.h>
#include <itpp/comm/ldpc.h>
#include <volk/volk.h>

#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>

namespace
{
struct Work {
    ssk_code_layout layout;
    double snr_db;
    size_t frames;
    ssk_simd simd;
};

using Bits = std::vector<uint8_t>;
using Received = std::vector<float>;

// `load` takes a received frame, `decode` is timed, and `bit` gives one of its results.
template <class Load, class Decode, class Bit>
void race(const Work &work, Load load, Decode decode, Bit bit)
{
    ssk_stream stream = ssk_stream_open(ssk_seed{1, 0}, ssk_key{});
    Bits info(work.layout.info_bits);
    Bits coded(work.layout.coded_bits);
    Received y(coded.size());
    double seconds = 0;
    size_t lost = 0;
    for (size_t frame = 0; frame < work.frames; frame++) {
        for (uint8_t &value : info) {
            value = uint8_t(ssk_stream_next(&stream) >> 63);
        }
        ssk_code_encode(&work.layout, info.data(), coded.data());
        awgn_receive(&stream, work.simd, work.snr_db, coded.data(), coded.size(), y.data());
        load(y);
        const double start = bench_processor_seconds();
        decode();
        seconds += bench_processor_seconds() - start;
        size_t right = 0;
        while (right < info.size() && bit(right) == info[right]) {
            right++;
        }
        lost += right < info.size();
    }
    std::printf("%.6g %.3g\n", double(work.frames * info.size()) / seconds,
                double(lost) / double(work.frames));
}

void race_ours(const Work &work)
{
    ssk_decoder decoder{};
    ssk_error error;
    bench_require(ssk_decoder_prepare(&decoder, &work.layout, work.simd, &error), &error);
    std::vector<ssk_soft> soft(work.layout.coded_bits);
    Bits info(work.layout.info_bits);
    race(
        work,
        [&](const Received &y) { awgn_quantise(work.snr_db, y.data(), y.size(), soft.data()); },
        [&] { ssk_decode_frame(&decoder, soft.data(), info.data()); },
        [&](size_t i) { return info[i]; });
    ssk_decoder_free(&decoder);
}

// VOLK and libfec take 0 for a sure 0, and 255 for a sure 1.
void to_offset_binary(const Received &y, float scale, uint8_t *symbols)
{
    for (size_t i = 0; i < y.size(); i++) {
        symbols[i] = uint8_t(std::min(std::max(128 - scale * y[i], 0.0F), 255.0F));
    }
}

// VOLK has only the forward pass. Its decisions have the form of ours, so our traceback follows.
void race_volk(const Work &work)
{
    const size_t k = work.layout.info_bits;
    alignas(64) uint8_t branches[SSK_CONV_STATES];
    alignas(64) uint8_t metrics[2][SSK_CONV_STATES];
    for (unsigned j = 0; j < 32; j++) {
        branches[j] = ssk_conv_output_a(2 * j) ? 255 : 0;
        branches[32 + j] = ssk_conv_output_b(2 * j) ? 255 : 0;
    }
    Bits symbols(work.layout.coded_bits);
    std::vector<uint64_t> decisions(k + SSK_CONV_MEMORY);
    Bits info(k);
    const auto decode = [&] {
        std::fill_n(metrics[0], SSK_CONV_STATES, 63);
        metrics[0][0] = 0;
        volk_8u_x4_conv_k7_r2_8u(metrics[1], metrics[0], symbols.data(),
                                 reinterpret_cast<uint8_t *>(decisions.data()), unsigned(k),
                                 SSK_CONV_MEMORY, branches);
        ssk_viterbi_trace_back(decisions.data(), k, info.data());
    };
    const auto load = [&](const Received &y) {
        to_offset_binary(y, 48, symbols.data());
        std::fill(decisions.begin(), decisions.end(), 0);
    };
    race(work, load, decode, [&](size_t i) { return info[i]; });
}

void race_libfec(const Work &work)
{
    const int k = int(work.layout.info_bits);
    int generators[] = {0155, 0117};
    set_viterbi27_polynomial(generators);
    void *decoder = create_viterbi27(k);
    Bits symbols(work.layout.coded_bits);
    Bits bytes(work.layout.info_bits / 8);
    const auto decode = [&] {
        init_viterbi27(decoder, 0);
        update_viterbi27_blk(decoder, symbols.data(), k + SSK_CONV_MEMORY);
        chainback_viterbi27(decoder, bytes.data(), unsigned(k), 0);
    };
    race(
        work, [&](const Received &y) { to_offset_binary(y, 32, symbols.data()); }, decode,
        [&](size_t i) { return bytes[i / 8] >> (7 - i % 8) & 1; });
    delete_viterbi27(decoder);
}

// In double precision, so its error rate is that of unquantised soft values.
void race_itpp_viterbi(const Work &work)
{
    itpp::Convolutional_Code code;
    code.set_generator_polynomials(itpp::ivec("0133 0171"), SSK_CONV_MEMORY + 1);
    itpp::vec soft(int(work.layout.coded_bits));
    itpp::bvec info;
    race(
        work, [&](const Received &y) { std::copy(y.begin(), y.end(), soft._data()); },
        [&] { code.decode_tail(soft, info); }, [&](size_t i) { return int(info[int(i)]); });
}

// Sum-product on the true LLRs, for a frame of one codeword. It too stops on a zero syndrome.
void race_itpp_ldpc(const Work &work)
{
    const ssk_ldpc_size size = ssk_ldpc_size_of(work.layout.length, work.layout.rate);
    const ssk_ldpc_layer *shifts = ssk_ldpc_base_matrix(work.layout.length, work.layout.rate);
    itpp::imat base(int(size.layers), SSK_LDPC_COLUMNS);
    for (int layer = 0; layer < base.rows(); layer++) {
        for (int column = 0; column < base.cols(); column++) {
            base(layer, column) = int{shifts[layer][column]};
        }
    }
    const itpp::BLDPC_Parity parity(base, int(size.z));
    itpp::LDPC_Code code(&parity);
    code.set_exit_conditions(int(work.layout.iterations), true, true);
    itpp::QLLRvec channel;
    itpp::QLLRvec posteriors;
    const auto load = [&](const Received &y) {
        const size_t k = work.layout.info_bits;
        const double sigma = awgn_deviation(work.snr_db);
        itpp::vec llrs(code.get_nvar());
        llrs = 100; // The shortened bits.
        for (size_t i = 0; i < y.size(); i++) {
            llrs[int(i < k ? i : i + size.info_bits - k)] = 2 * y[i] / (sigma * sigma);
        }
        channel = code.get_llrcalc().to_qllr(llrs);
    };
    race(
        work, load, [&] { code.bp_decode(channel, posteriors); },
        [&](size_t i) { return posteriors[int(i)] < 0; });
}

int usage()
{
    std::fprintf(stderr,
                 "usage: decoders ours|volk|libfec|itpp CODE RATE ITERATIONS BYTES SNR FRAMES\n"
                 "The peers take conv at 1/2, and itpp also one codeword of ldpc.\n");
    return EXIT_FAILURE;
}
} // namespace

int main(int argc, char **argv)
{
    if (argc != 8) {
        return usage();
    }
    const std::string decoder = argv[1];
    ssk_format format = ssk_format_defaults();
    format.code = ssk_code(bench_place_of(ssk_code_names, argv[2]));
    format.code_rate = ssk_code_rate(bench_place_of(ssk_code_rate_names, argv[3]));
    format.code_iterations = unsigned(std::strtoul(argv[4], nullptr, 10));
    const size_t bytes = std::strtoul(argv[5], nullptr, 10);
    if (ssk_format_layout(&format, bytes).data == 0) {
        return usage();
    }
    Work work = {ssk_code_fit(&format, bytes), std::strtod(argv[6], nullptr),
                 std::strtoul(argv[7], nullptr, 10), SSK_SIMD_SCALAR};
    ssk_error error;
    bench_require(ssk_simd_select(&work.simd, &error), &error);
    const bool unpunctured = format.code == SSK_CODE_CONV && format.code_rate == SSK_CODE_RATE_1_2;
    if (decoder == "ours") {
        race_ours(work);
    } else if (decoder == "volk" && unpunctured) {
        race_volk(work);
    } else if (decoder == "libfec" && unpunctured) {
        race_libfec(work);
    } else if (decoder == "itpp" && unpunctured) {
        race_itpp_viterbi(work);
    } else if (decoder == "itpp" && format.code == SSK_CODE_LDPC && work.layout.codewords == 1) {
        race_itpp_ldpc(work);
    } else {
        return usage();
    }
    return 0;
}
