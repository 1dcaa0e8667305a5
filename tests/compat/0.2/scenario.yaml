# A scenario of release 0.2, with the keys that it added.
version: 1
name: Release 0.2
seed: 7
duration: 200ms
warmup: 20ms
replications: 2
pilots_per_link: none
radio:
  nr: 2
  tx_power: 20dBm
  estimator: lmmse
  frequency_offset: 20Hz
  interference: exact
  pilot_sequence: random
  adaptation: ideal
  modes:
    - {name: slow, scheme: ssk, nt: 4, code: conv, code_rate: 1/2, pilots: 4}
    - {name: own, scheme: codebook, codebook: codebook.csv, code: ldpc, code_rate: 3/4, code_length: 648, code_iterations: 10}
    - {name: fast, scheme: gsm, nt: 4, active: 2, constellation: psk, order: 4, pilots: 2}
  power: {base: 40mW, tx_chain: 48mW, rx_chain: 62mW, amplifier_efficiency: 30%, sleep: 1mW}
channel:
  fading: {model: rician, rice_k: 2, angles: geometry}
mac: {type: csma, retries: 7}
nodes:
  - {name: sink, position: [0, 0], orientation: 90deg}
  - {name: ring, count: 3, layout: {type: ring, radius: 60m}}
flows:
  - {from: ring, to: sink, traffic: periodic, rate: 50/s, size: 64B, phase: 5ms, stop: 150ms}
cases:
  - {name: ideal}
  - {name: minstrel, radio.adaptation: minstrel, radio.estimator: data-aided, radio.interference: gaussian}
