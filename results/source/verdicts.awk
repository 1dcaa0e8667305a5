# A comparison as a Markdown table.
FNR == 2 {
    lead = has("case") ? "| Interferer " : ""
    print lead "| Fidelity | Goodput (kb/s) | Frame error rate | Verdict |"
    print (lead ? "|---" : "") "|---|--:|--:|---|"
}
{
    printf "%s| %s | %.1f ± %.1f | %.4f ± %.4f | %s |\n", lead ? "| " cell("case") " " : "", cell("fidelity"),
        cell("goodput_bps") / 1000, cell("goodput_bps_ci95") / 1000,
        cell("frame_error_rate"), cell("frame_error_rate_ci95"), cell("verdict")
}
