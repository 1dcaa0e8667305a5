ssk_layer(core
  src/arena.c
  src/array.c
  src/beta.c
  src/digest.c
  src/error.c
  src/event_queue.c
  src/gaussian.c
  src/histogram.c
  src/map.c
  src/normal.c
  src/parallel.c
  src/simd.c
  src/statistics.c
  src/stream.c
  src/text/number.c
  src/text/quantity.c
  src/text/range.c
  src/text/words.c)
ssk_kernel(core src/normal_kernel.c)
ssk_layer_needs(core PRIVATE random123 threads xxhash)
ssk_install_layer(core "Random streams, statistics and events for ssksim")
