# The best row of each search as a Markdown table, and as blocks for best.gp in the file `data`. A case's
# name starts with its scheme, and ends with the axis's value if that is not swept.
BEGIN {
    print "| Scheme | " label " | Best Np | Tied | Block | Goodput (Mb/s) | Lost to airtime | Lost to estimation | Bandwidth (MHz) |"
    print "|---|--:|--:|---|--:|--:|--:|--:|--:|"
}
{
    words = split(cell("case"), name, " ")
    x = has(axis) ? cell(axis) : name[words]
    point = name[1] SUBSEP x
    if (!(point in least)) {
        order[++count] = point
        least[point] = 1e9
    }
}
cell("tied") == 1 {
    pilots = cell("radio.pilots") + 0
    if (pilots < least[point]) least[point] = pilots
    if (pilots > most[point]) most[point] = pilots
}
cell("best") == 1 {
    goodput = cell("goodput_bps") / 1e6
    half = cell("goodput_bps_ci95") / 1e6
    head[point] = "| " name[1] " | " x " | " cell("radio.pilots")
    tail[point] = sprintf(" | %s | %.3f ± %.3f | %.1f %% | %.1f %% | %.2f |", has("radio.block_symbols") ? cell("radio.block_symbols") : 256,
        goodput, half, percent(cell("loss_airtime")), percent(cell("loss_estimation")), cell("bandwidth_hz") / 1e6)
    if (name[1] != scheme) printf "%s\"%s\"\n", scheme ? "\n\n" : "", name[1] > data
    scheme = name[1]
    print x, goodput, half, cell("radio.pilots") > data
}
function percent(share) { return share > -0.0005 && share < 0 ? 0 : 100 * share }
END {
    for (i = 1; i <= count; i++) {
        point = order[i]
        print head[point] " | " (least[point] < most[point] ? least[point] " to " most[point] : "none") tail[point]
    }
}
