/* How a sender turns bits into symbols, and what that costs in airtime and energy.
 *
 * A frame is a preamble, then blocks. A block sounds the antennas in
 * turn, `pilots` symbols each, and then carries up to `block_symbols` data symbols. */
#ifndef SSK_PHY_FORMAT_H
#define SSK_PHY_FORMAT_H

#include <ssk/core/settings.h>
#include <ssk/phy/matrices.h>

SSK_BEGIN_DECLS

#define SSK_MAX_NT 1024
#define SSK_MAX_NR 256
#define SSK_MAX_ORDER 256
#define SSK_MAX_ACTIVE 64
#define SSK_DEFAULT_ACTIVE 2
/* Of any scheme's codebook. */
#define SSK_MAX_WORDS 65536
#define SSK_MAX_PILOTS 100000
#define SSK_MAX_BYTES 16777216
#define SSK_MAX_PREAMBLE 1000000
#define SSK_MAX_CODE_ITERATIONS 1000
#define SSK_DEFAULT_CODE_ITERATIONS 20

/* As a number of pilots: the receiver knows the channel at every instant, at no cost. */
#define SSK_PERFECT 0
/* As a number of pilots, for TOSD-SSK: none are sent, and the receiver detects energy. */
#define SSK_NO_PILOTS UINT32_MAX
/* As a block length: the whole frame. */
#define SSK_ONE_BLOCK 0

/* The members of ssk_format that only some schemes read, as bits. */
typedef enum ssk_scheme_parameter {
    SSK_PARAMETER_NT = 1,
    SSK_PARAMETER_ORDER = 2,
    SSK_PARAMETER_MAPPING = 4,
    SSK_PARAMETER_CONSTELLATION = 8,
    SSK_PARAMETER_ACTIVE = 16,
    SSK_PARAMETER_CODEBOOK = 32,
    /* Those of a scheme that sends the points of a constellation. */
    SSK_PARAMETERS_OF_POINTS =
        SSK_PARAMETER_ORDER | SSK_PARAMETER_MAPPING | SSK_PARAMETER_CONSTELLATION,
} ssk_scheme_parameter;

/* The list of schemes. Each line gives a scheme's constant, its name, its codebook in the library's
 * src/schemes/, and the parameters that it reads. The enum below, the scenario reader, the command
 * line, the manual and the ns-3 attributes all follow from it. A new scheme goes at the end.
 *
 *   ssk       The data choose the antenna.
 *   tosd      As ssk, with an orthogonal pulse for each antenna.
 *   qam       One antenna sends a point of the constellation.
 *   alamouti  Two antennas share the power of two such points.
 *   sm        Spatial modulation: the data choose an antenna, and a point for it.
 *   gssk      Generalised SSK: the data choose a set of `active` antennas.
 *   gsm       Generalised SM: such a set, and a point for each of its antennas.
 *   qsm       Quadrature SM: one antenna for a point's real part, and one for its imaginary part.
 *   vblast    Spatial multiplexing: a point on every antenna.
 *   codebook  The data choose a row of the caller's table.
 *
 * Antenna bits come first, in natural binary, and then each point's bits. */
/* clang-format off */
#define SSK_SCHEME_LIST(LINE, extra) \
    LINE(SSK_SCHEME_SSK, "ssk", ssk_scheme_ssk, SSK_PARAMETER_NT, extra) \
    LINE(SSK_SCHEME_TOSD, "tosd", ssk_scheme_tosd, SSK_PARAMETER_NT, extra) \
    LINE(SSK_SCHEME_QAM, "qam", ssk_scheme_qam, SSK_PARAMETERS_OF_POINTS, extra) \
    LINE(SSK_SCHEME_ALAMOUTI, "alamouti", ssk_scheme_alamouti, SSK_PARAMETERS_OF_POINTS, extra) \
    LINE(SSK_SCHEME_SM, "sm", ssk_scheme_sm, SSK_PARAMETER_NT | SSK_PARAMETERS_OF_POINTS, extra) \
    LINE(SSK_SCHEME_GSSK, "gssk", ssk_scheme_gssk, SSK_PARAMETER_NT | SSK_PARAMETER_ACTIVE, extra) \
    LINE(SSK_SCHEME_GSM, "gsm", ssk_scheme_gsm, SSK_PARAMETER_NT | SSK_PARAMETER_ACTIVE | SSK_PARAMETERS_OF_POINTS, extra) \
    LINE(SSK_SCHEME_QSM, "qsm", ssk_scheme_qsm, SSK_PARAMETER_NT | SSK_PARAMETERS_OF_POINTS, extra) \
    LINE(SSK_SCHEME_VBLAST, "vblast", ssk_scheme_vblast, SSK_PARAMETER_NT | SSK_PARAMETERS_OF_POINTS, extra) \
    LINE(SSK_SCHEME_CODEBOOK, "codebook", ssk_scheme_codebook, SSK_PARAMETER_CODEBOOK, extra) \
    /* The end of the list of schemes. */
/* clang-format on */

#define SSK_SCHEME_CONSTANT(constant, name, ops, parameters, unused) constant,
typedef enum ssk_scheme {
    SSK_SCHEME_LIST(SSK_SCHEME_CONSTANT, 0)
} ssk_scheme;

/* The schemes that read a parameter, with bit s for scheme s, as a constant. */
#define SSK_SCHEMES_THAT_READ(parameter) (0U SSK_SCHEME_LIST(SSK_SCHEME_BIT, parameter))
#define SSK_SCHEME_BIT(constant, name, ops, parameters, parameter)                                 \
    | (unsigned)(((parameters) & (parameter)) != 0) << (constant)

typedef enum ssk_mapping {
    SSK_MAPPING_GRAY,
    SSK_MAPPING_NATURAL,
} ssk_mapping;

typedef enum ssk_constellation {
    SSK_CONSTELLATION_QAM, /* Rectangular: order 8 is 4 x 2, and order 2 is BPSK. */
    SSK_CONSTELLATION_PSK, /* With a point at phase 0. */
} ssk_constellation;

typedef enum ssk_pulse {
    SSK_PULSE_PROLATE,
    SSK_PULSE_RECTANGULAR,
    SSK_PULSE_HALF_SINE,
    SSK_PULSE_RAISED_COSINE,
    SSK_PULSE_HERMITE,
} ssk_pulse;

typedef enum ssk_pilot_sequence {
    SSK_PILOTS_SHARED, /* All radios send the same. An aligned interferer's pilots add up
                          coherently. */
    SSK_PILOTS_RANDOM, /* QPSK, keyed by the sender and the frame, and known to the receiver. */
} ssk_pilot_sequence;

/* The forward error correction of a frame. */
typedef enum ssk_code {
    SSK_CODE_NONE,
    SSK_CODE_CONV, /* Convolutional, with constraint length 7 and generators 133 and 171. */
    SSK_CODE_LDPC, /* The low-density parity-check codes of IEEE 802.11n. */
} ssk_code;

typedef enum ssk_code_rate {
    SSK_CODE_RATE_1_2,
    SSK_CODE_RATE_2_3,
    SSK_CODE_RATE_3_4,
    SSK_CODE_RATE_5_6,
} ssk_code_rate;

/* The bits of an LDPC codeword before it is shortened. */
typedef enum ssk_code_length {
    SSK_CODE_LENGTH_AUTO, /* What gives a frame the fewest coded bits; of equals, the longest. */
    SSK_CODE_LENGTH_648,
    SSK_CODE_LENGTH_1296,
    SSK_CODE_LENGTH_1944,
} ssk_code_length;

/* Each in its enum's order, ending with NULL. */
extern const char *const ssk_scheme_names[];
extern const char *const ssk_mapping_names[];
extern const char *const ssk_constellation_names[];
extern const char *const ssk_pulse_names[];
extern const char *const ssk_pilot_sequence_names[];
extern const char *const ssk_code_names[];
extern const char *const ssk_code_rate_names[];
extern const char *const ssk_code_length_names[];

/* The members of ssk_format; <ssk/core/settings.h> says how to read a row.
 *
 * A codebook is scaled to unit mean energy. Its values must outlive a radio or a network that has
 * this format. ideal_estimate tells the pilots' cost in airtime from that of a wrong estimate. */
/* clang-format off */
#define SSK_FORMAT_SETTINGS(ROW) \
    ROW(ssk_scheme, scheme, "scheme", "ssk", "Modulation scheme", .choices = ssk_scheme_names, \
        .lenient = true, .needs = SSK_NEEDS_SIGNAL) \
    ROW(size_t, nt, "nt", "4", \
        "Transmit antennas: a power of two, but any for gssk, gsm and vblast", \
        RANGE(NONE, 1, SSK_MAX_NT), .only = SSK_SCHEMES_THAT_READ(SSK_PARAMETER_NT), \
        .needs = SSK_NEEDS_SIGNAL) \
    ROW(size_t, active, "active", "2", "Antennas on at once", RANGE(NONE, 1, SSK_MAX_ACTIVE), \
        .zero_means = SSK_DEFAULT_ACTIVE, .only = SSK_SCHEMES_THAT_READ(SSK_PARAMETER_ACTIVE), \
        .needs = SSK_NEEDS_TRANSMITTER) \
    ROW(ssk_constellation, constellation, "constellation", "qam", "Shape of the constellation", \
        .choices = ssk_constellation_names, \
        .only = SSK_SCHEMES_THAT_READ(SSK_PARAMETER_CONSTELLATION), \
        .needs = SSK_NEEDS_TRANSMITTER) \
    ROW(size_t, order, "order", "4", "Points of the constellation", RANGE(NONE, 2, SSK_MAX_ORDER), \
        .power_of_two = true, .only = SSK_SCHEMES_THAT_READ(SSK_PARAMETER_ORDER), \
        .needs = SSK_NEEDS_TRANSMITTER) \
    ROW(ssk_mapping, mapping, "mapping", "gray", "Bits to points", .choices = ssk_mapping_names, \
        .only = SSK_SCHEMES_THAT_READ(SSK_PARAMETER_MAPPING), .needs = SSK_NEEDS_TRANSMITTER) \
    ROW(ssk_matrices, codebook, "codebook", NULL, \
        "2^b rows, up to 65536, with a complex number for each antenna", \
        .only = SSK_SCHEMES_THAT_READ(SSK_PARAMETER_CODEBOOK), .needs = SSK_NEEDS_TRANSMITTER) \
    ROW(ssk_code, code, "code", "none", "Error correction, of header and payload", \
        .choices = ssk_code_names, .needs = SSK_NEEDS_TRANSMITTER) \
    ROW(ssk_code_rate, code_rate, "code_rate", "1/2", "Information bits for each coded bit", \
        .choices = ssk_code_rate_names, .chooser = "code", .only = ~ONLY(SSK_CODE_NONE), \
        .needs = SSK_NEEDS_DATA) \
    ROW(ssk_code_length, code_length, "code_length", "auto", \
        "Bits of an LDPC codeword; auto sends the fewest", .choices = ssk_code_length_names, \
        .chooser = "code", .only = ONLY(SSK_CODE_LDPC), .needs = SSK_NEEDS_DATA) \
    ROW(size_t, code_iterations, "code_iterations", "20", \
        "The most that LDPC decoding of this radio's frames takes", \
        RANGE(NONE, 1, SSK_MAX_CODE_ITERATIONS), .zero_means = SSK_DEFAULT_CODE_ITERATIONS, \
        .chooser = "code", .only = ONLY(SSK_CODE_LDPC), .needs = SSK_NEEDS_DATA) \
    ROW(ssk_pulse, pulse, "pulse", "prolate", "Pulse family", .choices = ssk_pulse_names, \
        .scope = SSK_SCOPE_SIMULATION, .phrase = "pulses of the family") \
    ROW(size_t, pilots, "pilots", "3", \
        "Pilots Np per transmit antenna and block; none is for tosd", \
        RANGE(NONE, 1, SSK_MAX_PILOTS), \
        .words = {{"perfect", SSK_PERFECT}, {"none", SSK_NO_PILOTS}}, \
        .needs = SSK_NEEDS_TRANSMITTER) \
    ROW(double, pilot_ratio, "pilot_ratio", "1", "Energy of a pilot over a data symbol, Ep/Em", \
        RANGE(RATIO, 1e-6, 1e6), .needs = SSK_NEEDS_PILOTS) \
    ROW(ssk_pilot_sequence, pilot_sequence, "pilot_sequence", "shared", \
        "The same pilots for all radios, or random ones for each frame", \
        .choices = ssk_pilot_sequence_names, .needs = SSK_NEEDS_PILOTS) \
    ROW(bool, ideal_estimate, "ideal_estimate", "false", \
        "The pilots are sent, but the receiver knows the channel", .scope = SSK_SCOPE_NETWORK, \
        .needs = SSK_NEEDS_TRANSMITTER) \
    ROW(size_t, block_symbols, "block_symbols", "256", "Data symbols between pilot bursts", \
        RANGE(NONE, 1, 1e9), .words = {{"frame", SSK_ONE_BLOCK}}, .scope = SSK_SCOPE_SIMULATION, \
        .needs = SSK_NEEDS_TRANSMITTER) \
    ROW(size_t, preamble_symbols, "preamble_symbols", "0", "Symbols before the first pilots", \
        RANGE(NONE, 0, SSK_MAX_PREAMBLE), .scope = SSK_SCOPE_NETWORK, \
        .needs = SSK_NEEDS_TRANSMITTER)
/* clang-format on */

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is that of the manual. */
typedef struct ssk_format {
    SSK_FORMAT_SETTINGS(SSK_MEMBER)
} ssk_format;

/* A frame's parts, in symbols unless named otherwise. */
typedef struct ssk_layout {
    size_t antennas;
    size_t pulses;          /* Distinct pulses, and so matched filters at each receive antenna. */
    size_t bits_per_symbol; /* Of its label. With a code, these are coded bits. */
    size_t preamble;
    size_t blocks;
    size_t block_pilots;
    size_t block_data; /* The last block may hold fewer. */
    size_t pilots;
    size_t data;
    size_t symbols;
    double energy;     /* In units of a data symbol's. */
    size_t coded_bits; /* Without a code, the frame's own bits. */
} ssk_layout;

/* SSK on 4 antennas, 3 pilots, 256 symbols a block, prolate pulses. */
ssk_format ssk_format_defaults(void);

/* Fails, with the key at fault, unless frames can be sent in this format. */
ssk_status ssk_format_check(const ssk_format *format, ssk_error *error);

/* All zeros, unless the format is valid and the frame has 1 to SSK_MAX_BYTES bytes. This does not
 * look at a codebook's values. */
ssk_layout ssk_format_layout(const ssk_format *format, size_t bytes);

/* Three ways to state the same mean signal level at one receive antenna. */
typedef enum ssk_level {
    SSK_LEVEL_SNR,   /* The usual Es/N0 of a data symbol. The library works in this one. */
    SSK_LEVEL_EM_N0, /* The paper's: its N0 is per real dimension, so this is 3.01 dB higher. */
    SSK_LEVEL_EB_N0, /* The SNR per information bit at the nominal code rate, pilots not counted. */
} ssk_level;

/* What to add to the SNR to get that level. NaN if there is no such level or format. */
double ssk_level_offset_db(const ssk_format *format, ssk_level level);

SSK_END_DECLS
#endif
