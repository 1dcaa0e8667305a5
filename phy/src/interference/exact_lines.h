/* The sum of exact.h for many symbols at once, with one symbol in each vector lane. */
#ifndef SSK_EXACT_LINES_H
#define SSK_EXACT_LINES_H

#include "channel/fade.h"
#include "interference/exact.h"

/* Zeroed, it is ready to be prepared. */
typedef struct ssk_interference_lines {
    ssk_simd simd;
    size_t most; /* Symbols at once. */
    ssk_term_lines terms;
    float *gains;   /* G u, for each row. */
    float *outputs; /* Line p * rows + r is that row of the filter for pulse p. */
    float *memory;
    size_t capacity;
} ssk_interference_lines;

/* For the wanted frame's scheme. */
ssk_status ssk_interference_lines_prepare(ssk_interference_lines *lines,
                                          const ssk_scheme_params *scheme, size_t most,
                                          ssk_simd simd, ssk_error *error);
void ssk_interference_lines_free(ssk_interference_lines *lines);

/* Sets `outputs` to the interference on `count` of our symbols. */
void ssk_interference_lines_compute(ssk_interference_lines *lines,
                                    const ssk_exact_interference *exact, size_t from, size_t count);

/* Turns the standard normals of a batch of words into deviation * normal + interference. */
void ssk_interference_lines_add_to_noise(const ssk_interference_lines *lines,
                                         const ssk_scheme_params *scheme, const float *deviations,
                                         size_t words, float *noise);

/* Lists term `index` of a frame's symbols from `symbol` to `end`, from entry `at` on, and then a
 * group of zeros. Words that the frame gives may be read up to a group beyond its last. */
void ssk_list_terms(ssk_simd simd, const ssk_frame_content *frame, const ssk_layout *layout,
                    size_t index, size_t symbol, size_t end, ssk_term_lines terms, size_t at);

/* The vector steps. Each may write up to a group beyond its symbols. */
typedef struct ssk_interference_kernels {
    /* Lists one term so many times, from entry `at` on. */
    void (*repeat)(ssk_term term, size_t count, const ssk_term_lines *terms, size_t at);
    /* Lists term `index` of data symbols, which count from the frame's first, from entry `at` on.
     */
    void (*list_data)(const ssk_frame_content *frame, size_t index, size_t first, size_t count,
                      const ssk_term_lines *terms, size_t at);
    /* Entries i and i + 1 of the terms and gains add to entry `at` + i of the outputs. */
    void (*correlate)(const ssk_interference_lines *lines, const ssk_scheme_params *ours,
                      size_t sent_pulses, const float *head, size_t at, size_t count);
    void (*add_to_noise)(const ssk_interference_lines *lines, const ssk_scheme_params *scheme,
                         const float *deviations, size_t words, float *noise);
} ssk_interference_kernels;

SSK_DECLARE_KERNELS(const ssk_interference_kernels, ssk_interference_steps);

#endif
