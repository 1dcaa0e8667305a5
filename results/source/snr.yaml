# One saturated link. A packet is one block of 256 symbols.
duration: 1s
channel: {path_loss: {model: fixed, snr: 20dB}}
mac: {type: tdma, retries: 0, header: 0B}
nodes: [{name: sender}, {name: receiver}]
flows: [{from: sender, to: receiver, traffic: saturated, size: 128B}]
sweep: {channel.path_loss.snr: [10, 15, 20, 25, 30]}
cases:
  - {name: SSK, radio.scheme: ssk, radio.nt: 16}
  - {name: TOSD-SSK, radio.scheme: tosd, radio.nt: 16}
  - {name: QAM, radio.scheme: qam, radio.order: 16}
  - {name: Alamouti, radio.scheme: alamouti, radio.order: 16}
