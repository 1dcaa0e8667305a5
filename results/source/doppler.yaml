# One saturated link at 25 dB, whose estimates age.
duration: 0.25s
replications: 6
channel: {path_loss: {model: fixed, snr: 25dB}}
mac: {type: tdma, retries: 0, header: 0B}
nodes: [{name: sender}, {name: receiver}]
flows: [{from: sender, to: receiver, traffic: saturated, size: 128B}]
sweep: {channel.fading.doppler: [30, 100, 300]}
cases:
  - {name: SSK, radio.scheme: ssk, radio.nt: 16}
  - {name: TOSD-SSK, radio.scheme: tosd, radio.nt: 16}
  - {name: QAM, radio.scheme: qam, radio.order: 16}
  - {name: Alamouti, radio.scheme: alamouti, radio.order: 16}
