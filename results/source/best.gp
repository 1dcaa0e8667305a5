# Draws NAME.dat, from best.awk.
set terminal svg size 900,400 dynamic font 'sans,14' background 'white' noenhanced
set output name.'.svg'
do for [i=1:4] {
    set linetype i linecolor rgb word('#0072b2 #d55e00 #009e73 #cc79a7', i) linewidth 1.6 pointtype 2 + 2 * i
}
set grid linecolor '#d0d0d0' dashtype solid
set xlabel label
if (name ne 'snr') { set logscale x (name eq 'doppler' ? 10 : 2) }
set autoscale xfix
set offsets graph 0.03, graph 0.03, 0, 0
set key above horizontal
set multiplot layout 1,2
set ylabel 'Goodput at the best Np (Mb/s)'
set yrange [0:*]
plot for [i=0:3] name.'.dat' index i using 1:2:3:xtic(1) with yerrorlines linetype i + 1 title columnheader(1)
set ylabel 'Best Np'
set logscale y 2
set yrange [0.8:*]
plot for [i=0:3] name.'.dat' index i using 1:4:xtic(1) with linespoints linetype i + 1 title columnheader(1)
unset multiplot
