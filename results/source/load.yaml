# Ten sensors share a sink by CSMA, at 17 dB.
duration: 1.2s
warmup: 0.2s
channel: {path_loss: {model: fixed, snr: 17dB}}
mac: {type: csma, retries: 3, header: 0B, queue: 8}
nodes: [{name: sink}, {name: sensor, count: 10}]
flows: [{from: sensor, to: sink, traffic: poisson, size: 128B}]
sweep: {flows.0.rate: [25, 50, 100, 200]}
cases:
  - {name: SSK, radio.scheme: ssk, radio.nt: 16}
  - {name: TOSD-SSK, radio.scheme: tosd, radio.nt: 16}
  - {name: QAM, radio.scheme: qam, radio.order: 16}
  - {name: Alamouti, radio.scheme: alamouti, radio.order: 16}
