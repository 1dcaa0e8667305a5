# A scenario of release 0.1, with most of its keys.
version: 1
name: Release 0.1
seed: 7
duration: 200ms
warmup: 20ms
replications: 2
precision: none
max_replications: 10
trace: false
radio:
  scheme: tosd
  nt: 4
  nr: 2
  order: 16
  mapping: natural
  pulse: hermite
  pilots: 2
  pilot_ratio: 3dB
  ideal_estimate: false
  block_symbols: 128
  preamble_symbols: 4
  symbol_rate: 1MHz
  frequency: 2.4GHz
  tx_power: 100mW
  fixed_mean_power: false
  noise_figure: 7dB
  lock_snr: -5dB
  sense_snr: 0dB
  capture: true
  fidelity: block
  samples_per_symbol: auto
channel:
  path_loss: {model: log-distance, exponent: 3, reference_loss: 40dB, reference_distance: 1m, shadowing: 2dB}
  fading: {model: rician, rice_k: 2, rho_tx: 0.3, rho_rx: 0.1, departure_angle: 20deg, doppler: 10Hz}
  interference_floor: -20dB
mac: {type: csma, retries: 7, header: 8B, ack: 4B, turnaround: 10us, slot: auto, backoff: {min: 16, max: 1024}, queue: 64}
routing: shortest-path
route_update: 1s
nodes:
  - {name: sink, position: [0, 0, 2], radio: {nr: 4}}
  - {name: ring, count: 3, layout: {type: ring, radius: 30m}, mobility: {model: velocity, velocity: [1, 0]}}
  - {name: lab, file: positions.csv}
flows:
  - {name: up, from: ring, to: sink, traffic: periodic, rate: 50/s, size: 64B, phase: 5ms, start: 0s, stop: 150ms}
  - {from: lab1, to: lab7, via: [sink], traffic: periodic, rate: 50/s, phase: 10ms}
sweep:
  radio.pilots: [2, perfect]
cases:
  - {name: TOSD-SSK}
  - {name: QAM, radio.scheme: qam}
