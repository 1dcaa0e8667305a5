ssk_layer(models
  src/builtin.c
  src/ledger.c
  src/medium/air.c
  src/medium/medium.c
  src/mobility.c
  src/placement.c
  src/plan/check.c
  src/plan/etx.c
  src/plan/plan.c
  src/plan/presence.c
  src/plan/reach.c
  src/plan/routes.c
  src/plan/timing.c
  src/propagation.c
  src/radio/aloha.c
  src/radio/config.c
  src/radio/csma.c
  src/radio/radio.c
  src/radio/receiver.c
  src/radio/tdma.c
  src/results.c
  src/spatial.c
  src/traffic.c
  src/workload.c)
ssk_layer_needs(models LAYERS phy)
ssk_install_layer(models "Radios and networks with Space Shift Keying links")
