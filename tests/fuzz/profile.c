/* The pictures of a run's profile, which comes from the store as bytes. */
#include "fuzz.h"

#include "report/report.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ssk_node nodes[] = {{.name = "<a>"}, {.name = "=b"}, {.name = "c"}};
    const campaign_variant variant = {.replications = 1};
    row_view view = {
        .variant = &variant, .topology = {.nodes = nodes, .node_count = 3}, .profiled_runs = 1};
    memcpy(&view.profile, data, size < sizeof view.profile ? size : sizeof view.profile);
    if (!profile_is_sound(&view.profile, 3)) {
        return 0;
    }
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    require(stream != NULL);
    goodput_chart_draw(stream, &view);
    delay_chart_draw(stream, &view);
    timeline_draw(stream, &view, SSK_PROFILE_FRAMES);
    require(fclose(stream) == 0 && length < 100000 && !strstr(text, "<a>"));
    free(text);
    return 0;
}
