# A scheme needs only its file, and its line in the list of include/ssk/phy/format.h.
file(GLOB schemes CONFIGURE_DEPENDS src/schemes/*.c)
file(GLOB scheme_kernels CONFIGURE_DEPENDS src/schemes/kernels/*.c)
include(src/code/sources.cmake)

ssk_layer(phy
  src/analysis/analysis.c
  src/analysis/closed_form.c
  src/analysis/inversion.c
  src/analysis/pep_rayleigh.c
  src/analysis/quadratic_form.c
  src/analysis/required.c
  src/analysis/union_bound.c
  src/channel/clarke.c
  src/channel/correlation.c
  src/channel/custom.c
  src/channel/fading_law.c
  src/channel/gaussian.c
  src/channel/gaussian_mgf.c
  src/channel/gaussian_moments.c
  src/channel/matrices.c
  src/channel/nakagami.c
  src/channel/process.c
  src/channel/samples.c
  src/channel/transmission.c
  src/detector/detector.c
  src/detector/maximum_likelihood.c
  src/detector/thinning.c
  src/estimator/estimator.c
  src/estimator/least_squares.c
  src/fidelity/abep.c
  src/fidelity/abep_table.c
  src/fidelity/matched_filter.c
  src/fidelity/pilots.c
  src/fidelity/waveform.c
  src/frame/format.c
  src/frame/layout.c
  src/interference/exact.c
  src/interference/exact_lines.c
  src/interference/gaussian.c
  src/interference/interferers.c
  src/interference/noise.c
  src/link/importance_sampling.c
  src/link/link.c
  src/link/measure.c
  src/mapper/codebook.c
  src/mapper/constellation.c
  src/mapper/scheme.c
  src/pulses/cross_correlation.c
  src/pulses/families.c
  src/pulses/prolate.c
  src/pulses/pulses.c
  src/pulses/spectrum.c
  src/waveform/modem.c
  src/waveform/receiver.c
  src/waveform/sampler.c
  src/waveform/transmitter.c
  ${code_sources}
  ${schemes})
ssk_kernel(phy
  src/channel/fade_kernel.c
  src/detector/count_kernel.c
  src/interference/exact_kernel.c
  src/waveform/kernel.c
  ${code_kernels}
  ${scheme_kernels})
ssk_layer_needs(phy LAYERS core PRIVATE lapacke)
ssk_install_layer(phy "Space Shift Keying links with estimated channels")
