#include "study/report_parts.h"

#include <math.h>

#define PARTS 4
#define MAX_BARS 40
#define MAX_LINKS 200

typedef struct breakdown {
    const char *heading;
    const char *parts[PARTS];
    /* Sets the parts' shares of their sum, and returns a phrase for that sum. NULL if there is
     * none. */
    const char *(*split)(const campaign_variant *variant, double *shares, char *buffer);
} breakdown;

static const char *split_losses(const campaign_variant *variant, double *shares, char *buffer)
{
    double sum = 0;
    for (size_t i = 0; i < PARTS; i++) {
        shares[i] = variant_estimate(variant, (ssk_figure)(SSK_LOST_NOISE + i)).value;
        sum += shares[i];
    }
    for (size_t i = 0; i < PARTS; i++) {
        shares[i] = sum > 0 ? shares[i] / sum : 0;
    }
    const estimate lost = variant_estimate(variant, SSK_FRAME_ERROR_RATE);
    return isnan(sum + lost.value) ? NULL : figure_phrase(SSK_FRAME_ERROR_RATE, lost, buffer);
}

static const char *split_energy(const campaign_variant *variant, double *shares, char *buffer)
{
    shares[PARTS - 1] = 1;
    for (size_t i = 0; i < PARTS - 1; i++) {
        shares[i] = variant_estimate(variant, (ssk_figure)(SSK_AMPLIFIER_ENERGY_SHARE + i)).value;
        shares[PARTS - 1] -= shares[i];
    }
    const estimate per_bit = variant_estimate(variant, SSK_CONSUMED_ENERGY_PER_BIT_J);
    return isnan(shares[0]) ? NULL : figure_phrase(SSK_CONSUMED_ENERGY_PER_BIT_J, per_bit, buffer);
}

static const breakdown breakdowns[] = {
    {"Lost frames, by their cause",
     {"Noise", "Interference", "Receiver busy", "Too weak"},
     split_losses},
    {"Consumed energy per bit, by its use",
     {"Amplifier", "Transmit chains", "Listening", "Base and sleep"},
     split_energy},
};

static void write_bar(const breakdown *kind, const char *label, const char *total,
                      const double *shares, FILE *stream)
{
    fputs("<tr><th>", stream);
    html_text(stream, label);
    fprintf(stream, "</th><td>%s</td><td class=\"bar\"><div>", total);
    for (size_t i = 0; i < PARTS; i++) {
        fprintf(stream, "<i class=\"part%zu\" style=\"width:%.2f%%\"></i>", i,
                100 * fmax(shares[i], 0));
    }
    fputs("</div></td>", stream);
    for (size_t i = 0; i < PARTS; i++) {
        fprintf(stream, "<td title=\"%s\">%.1f %%</td>", kind->parts[i], 100 * fmax(shares[i], 0));
    }
    fputs("</tr>\n", stream);
}

static void write_breakdown(const campaign_record *record, const breakdown *kind, FILE *stream)
{
    size_t bars = 0;
    for (const campaign_variant *variant = record->variants;
         variant < record->variants + record->count && bars < MAX_BARS; variant++) {
        char phrases[2][PHRASE_SIZE];
        double shares[PARTS];
        const char *total =
            variant_has_row(variant) ? kind->split(variant, shares, phrases[0]) : NULL;
        if (!total) {
            continue;
        }
        if (bars++ == 0) {
            fprintf(stream,
                    "<h2>%s</h2>\n<div class=\"wide\"><table><tr><th></th><th>In all</th><th></th>",
                    kind->heading);
            for (size_t i = 0; i < PARTS; i++) {
                fprintf(stream, "<th><i class=\"swatch part%zu\"></i>%s</th>", i, kind->parts[i]);
            }
            fputs("</tr>\n", stream);
        }
        write_bar(kind, labels_phrase(record, variant, 0, record->axis_count, phrases[1]), total,
                  shares, stream);
    }
    fputs(bars > 0 ? "</table></div>\n" : "", stream);
}

void report_breakdowns(const campaign_record *record, FILE *stream)
{
    for (size_t i = 0; i < sizeof breakdowns / sizeof *breakdowns; i++) {
        write_breakdown(record, &breakdowns[i], stream);
    }
}

static void write_cell(const char *text, FILE *stream)
{
    fputs("<td>", stream);
    html_text(stream, text);
    fputs("</td>", stream);
}

void report_modes(const campaign_record *record, const stored_topology *topology,
                  const link_list *links, FILE *stream)
{
    char labels[PHRASE_SIZE];
    fputs("<h2>Modes</h2>\n<div "
          "class=\"wide\"><table><tr><th>From</th><th>To</th><th>Mode</th><th>Frames</th><th>Lost</"
          "th></tr>\n",
          stream);
    for (size_t i = 0; i < links->count && i < MAX_LINKS; i++) {
        const ssk_link_use *link = &links->items[i];
        fputs("<tr>", stream);
        write_cell(topology->nodes[link->from].name, stream);
        write_cell(link->to == SSK_LINK_BROADCAST ? "broadcast" : topology->nodes[link->to].name,
                   stream);
        write_cell(link->mode, stream);
        fprintf(stream, "<td>%.0f</td><td>%.1f %%</td></tr>\n", link->frames,
                100 * (link->addressees - link->receptions) / fmax(link->addressees, 1));
    }
    fputs("</table></div>\n<p class=\"note\">", stream);
    html_text(stream,
              labels_phrase(record, featured_variant(record), 0, record->axis_count, labels));
    fprintf(stream, "%sEvery row and link is in modes.csv.</p>\n", record->axis_count ? ". " : "");
}
