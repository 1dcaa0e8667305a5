/* A detector of your own: the matched filter for Space Shift Keying, which picks the antenna whose
 * channel correlates best with y. It leaves out the channel's energy, and so loses to maximum
 * likelihood. */
#include <ssk/phy/measure.h>

#include <math.h>
#include <stdio.h>

/* Re h_t* y, over the receive antennas. */
static float correlation(const ssk_detector_input *input, size_t word, size_t antenna)
{
    float sum = 0;
    for (size_t r = word * input->nr; r < (word + 1) * input->nr; r++) {
        const ssk_sample h = input->h_hat[r * input->nt + antenna];
        sum += h.re * input->y[r].re + h.im * input->y[r].im;
    }
    return sum;
}

static ssk_status detect(void *context, const ssk_detector_input *input, float *soft,
                         ssk_error *error)
{
    (void)context;
    if (input->format->scheme != SSK_SCHEME_SSK) {
        return SSK_FAIL(error, SSK_INVALID, "it serves ssk only");
    }
    for (size_t word = 0; word < input->words; word++) {
        for (size_t bit = input->bits; bit-- > 0;) {
            float best[2] = {-INFINITY, -INFINITY}; /* Among the antennas with a 0, and a 1. */
            for (size_t t = 0; t < input->nt; t++) {
                best[t >> bit & 1] = fmaxf(best[t >> bit & 1], correlation(input, word, t));
            }
            *soft++ = best[0] - best[1];
        }
    }
    return SSK_OK;
}

int main(void)
{
    const ssk_custom_detector matched_filter = {.name = "matched-filter", .detect = detect};
    ssk_measure_config config = ssk_measure_defaults();
    config.link.nr = 8;
    config.snr_db = 5;
    config.packets = 2000;
    for (int custom = 0; custom < 2; custom++) {
        config.link.custom_detector = custom ? &matched_filter : NULL;
        ssk_measurement result;
        ssk_error error;
        if (ssk_measure(&config, &result, &error) != SSK_OK) {
            (void)fprintf(stderr, "%s\n", error.message);
            return 1;
        }
        printf("%s: bit error rate %.2g\n", custom ? matched_filter.name : "ml", result.ber.value);
    }
    return 0;
}
