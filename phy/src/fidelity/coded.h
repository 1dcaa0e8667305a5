/* From the buffer of soft values to a coded frame's errors, at every fidelity.
 *
 * The scrambler makes the words uniform, and both decoders are symmetric. So the all-zero codeword
 * meets the same errors as any other, and its descrambled soft values are those of any words,
 * signed by the bits sent. `waveform` does without that argument: it encodes and scrambles real
 * data. */
#ifndef SSK_FIDELITY_CODED_H
#define SSK_FIDELITY_CODED_H

#include "fidelity/chain.h"

/* Readies the buffer and the decoder for a frame of so many bytes. It follows the fidelity's own
 * `prepare`. */
ssk_status ssk_coded_prepare(ssk_chain *chain, size_t bytes, ssk_error *error);

/* The part of that which follows the array that the detector is prepared for. */
ssk_status ssk_coded_prepare_buffer(ssk_chain *chain, ssk_error *error);

/* Quantises, deinterleaves and decodes the buffer, and counts the bits that differ from the
 * payload. */
void ssk_coded_decode(ssk_chain *chain);

/* The same for the all-zero codeword, unless a quick test proves that it would decode. */
void ssk_coded_decode_unless_safe(ssk_chain *chain);

#endif
