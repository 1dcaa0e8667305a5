name: An interferer in the same slots
duration: 0.2s
replications: 10
radio: {nt: 16, tx_power: 20dBm, fidelity: waveform}
mac: {type: slotted-aloha, retries: 0}
nodes:
  - {name: sender, position: [10, 0]}
  - {name: receiver, position: [0, 0]}
  - {name: neighbour, position: [-10, 0], radio: {tx_power: 11dBm}}
  - {name: partner, position: [-11, 0]}
flows:
  - {from: sender, to: receiver, traffic: saturated, size: 32B}
  - {from: neighbour, to: partner, traffic: saturated, size: 32B}
cases:
  - {name: SSK 9 dB down, radio.scheme: ssk}
  - {name: TOSD-SSK 9 dB down, radio.scheme: tosd}
