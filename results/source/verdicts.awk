# A comparison as a Markdown table.
FNR == 2 {
    lead = has("case") ? "| Interferer " : has("radio.pilot_sequence") ? "| Pilots " : ""
    print lead "| Fidelity | Goodput (kb/s) | Frame error rate | Verdict |"
    print (lead ? "|---" : "") "|---|--:|--:|---|"
}
{
    point = has("case") ? cell("case") : lead ? cell("radio.pilots") " " cell("radio.pilot_sequence") : ""
    printf "%s| %s | %.1f ± %.1f | %.4f ± %.4f | %s |\n", lead ? "| " point " " : "", cell("fidelity"),
        cell("goodput_bps") / 1000, cell("goodput_bps_ci95") / 1000,
        cell("frame_error_rate"), cell("frame_error_rate_ci95"), cell("verdict")
}
