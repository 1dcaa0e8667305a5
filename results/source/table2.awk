# Our required levels, and then the printed ones.
BEGIN { print "scheme,bits,nr,pilots,target_abep,printed_em_n0_db,ours_em_n0_db,difference_db" }
has("em_n0_db") {
    bits = int(log(cell("order") == "" ? cell("nt") : cell("order")) / log(2) + 0.5)
    ours[cell("scheme") "," bits "," cell("nr") "," cell("pilots") "," cell("target")] = cell("em_n0_db")
}
has("paper_em_n0_db") {
    key = cell("scheme") "," cell("bits") "," cell("nr") "," cell("pilots") "," cell("target_abep")
    printf "%s,%s,%.3f,%.3f\n", key, cell("paper_em_n0_db"), ours[key], ours[key] - cell("paper_em_n0_db")
}
