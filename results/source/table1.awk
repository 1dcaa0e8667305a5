# Our bandwidths, and then the printed ones.
BEGIN { print "pulse,criterion,level,printed_khz,ours_khz,difference_khz" }
{ key = cell("pulse") "," cell("criterion") "," cell("level") }
has("bandwidth_hz") { ours[key] = cell("bandwidth_hz") / 1000 }
has("paper_khz") {
    printed = cell("paper_khz")
    printf "%s,%s,%.2f,%s\n", key, printed, ours[key], printed ~ /^>/ ? "" : sprintf("%.2f", ours[key] - printed)
}
