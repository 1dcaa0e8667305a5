# One saturated link at 20 dB, with 1 to 6 bits a symbol.
duration: 1s
channel: {path_loss: {model: fixed, snr: 20dB}}
mac: {type: tdma, retries: 0, header: 0B}
nodes: [{name: sender}, {name: receiver}]
flows: [{from: sender, to: receiver, traffic: saturated, size: 128B}]
cases:
  - {name: SSK 2, radio.scheme: ssk, radio.nt: 2}
  - {name: SSK 4, radio.scheme: ssk, radio.nt: 4}
  - {name: SSK 16, radio.scheme: ssk, radio.nt: 16}
  - {name: SSK 64, radio.scheme: ssk, radio.nt: 64}
  - {name: TOSD-SSK 2, radio.scheme: tosd, radio.nt: 2}
  - {name: TOSD-SSK 4, radio.scheme: tosd, radio.nt: 4}
  - {name: TOSD-SSK 16, radio.scheme: tosd, radio.nt: 16}
  - {name: TOSD-SSK 64, radio.scheme: tosd, radio.nt: 64}
  - {name: QAM 2, radio.scheme: qam, radio.order: 2}
  - {name: QAM 4, radio.scheme: qam, radio.order: 4}
  - {name: QAM 16, radio.scheme: qam, radio.order: 16}
  - {name: QAM 64, radio.scheme: qam, radio.order: 64}
  - {name: Alamouti 2, radio.scheme: alamouti, radio.order: 2}
  - {name: Alamouti 4, radio.scheme: alamouti, radio.order: 4}
  - {name: Alamouti 16, radio.scheme: alamouti, radio.order: 16}
  - {name: Alamouti 64, radio.scheme: alamouti, radio.order: 64}
