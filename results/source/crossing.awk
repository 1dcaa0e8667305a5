# One step of the search for the SNR at which `per` is `target`. It reads one row of `ssksim link`, and
# prints the next SNR, this SNR and its rate; or, once the target lies between two, "found" and the SNR.
# `last` is what the step before printed.
{
    snr = cell("snr_db")
    per = cell("per") > 0 ? cell("per") : 0.5 / cell("packets")
    if (split(last, before, " ") == 3 && (before[3] > target) != (per > target)) {
        printf "found%.3f\n", snr + (before[2] - snr) * log(target / per) / log(before[3] / per)
    } else if (snr > 60) {
        print "the packet error rate never falls to " target > "/dev/stderr"
        exit 1
    } else {
        print (per > target ? snr + step : snr - step), snr, per
    }
}
