/* A code's parameters, and how a frame is fitted into its codewords. */
#ifndef SSK_FITTING_H
#define SSK_FITTING_H

#include <ssk/phy/format.h>

/* Without a code, a frame is one codeword of its own bits. */
typedef struct ssk_code_layout {
    ssk_code code;
    ssk_code_rate rate;
    ssk_code_length length; /* LDPC: the one in use, never `auto`. */
    unsigned iterations;    /* LDPC: the most. */
    size_t info_bits;
    size_t codewords;
    size_t coded_bits; /* Those that are sent. */
} ssk_code_layout;

/* A codeword's place among the frame's information bits, and among its coded bits. */
typedef struct ssk_codeword {
    size_t first_info;
    size_t info_bits;
    size_t first_coded;
    size_t coded_bits;
    size_t shortened; /* LDPC: further information bits, which are 0 and are not sent. */
} ssk_codeword;

static inline unsigned ssk_code_iterations(const ssk_format *format)
{
    return format->code_iterations ? (unsigned)format->code_iterations
                                   : SSK_DEFAULT_CODE_ITERATIONS;
}

/* Information bits for each coded bit, without tail or shortening; 1 without a code. */
double ssk_code_nominal_rate(const ssk_format *format);

/* For a valid format and at least one byte. Both take a few divisions. */
ssk_code_layout ssk_code_fit(const ssk_format *format, size_t bytes);
ssk_codeword ssk_codeword_at(const ssk_code_layout *layout, size_t index);

#endif
