# Ten sensors with SSK 4x2 share a sink by CSMA, in block fading.
duration: 5s
warmup: 0.5s
replications: 10
channel: {path_loss: {model: fixed, snr: 15dB}, fading: {doppler: none}}
mac: {type: csma, retries: 3}
nodes: [{name: sink}, {name: sensor, count: 10}]
flows: [{from: sensor, to: sink, size: 128B}]
cases:
  - {name: light, flows.0.rate: 10/s}
  - {name: saturated, flows.0.traffic: saturated}
  - {name: saturated at 10 dB, flows.0.traffic: saturated, channel.path_loss.snr: 10dB}
