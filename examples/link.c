/* Asks, frame by frame, what arrives over an SSK link whose SNR your simulator knows. */
#include <ssk/core/units.h>
#include <ssk/phy/link.h>
#include <stdio.h>

int main(void)
{
    const ssk_format format = ssk_format_defaults();    /* SSK, 4 antennas, 3 pilots */
    const ssk_link_config config = ssk_link_defaults(); /* 2 antennas, Rayleigh fading */
    ssk_link *link = NULL;
    ssk_error error;
    ssk_status status = ssk_link_create(&config, &link, &error);
    int lost = 0;
    for (uint64_t id = 0; id < 10000 && status == SSK_OK; id++) {
        const ssk_reception reception = {
            .frame = {.format = &format, .bytes = 128, .snr_lin = ssk_db_to_lin(20), .id = id}};
        ssk_outcome outcome = {0};
        status = ssk_link_receive(link, &reception, &outcome, &error);
        lost += outcome.bit_errors > 0;
    }
    ssk_link_destroy(link);
    if (status != SSK_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    printf("%d of 10000 frames lost\n", lost);
    return 0;
}
