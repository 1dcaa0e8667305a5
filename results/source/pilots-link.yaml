# One saturated link of 128-byte packets, with two receive antennas, in block fading.
duration: 0.5s
warmup: 0s
replications: 10
channel: {path_loss: {model: fixed, snr: 20dB}, fading: {doppler: none}}
mac: {type: tdma, retries: 0, header: 0B}
nodes: [{name: sender}, {name: receiver}]
flows: [{from: sender, to: receiver, traffic: saturated, size: 128B}]
sweep: {channel.path_loss.snr: [10, 15, 20, 25, 30]}
cases:
  - {name: SSK 4, radio.nt: 4}
  - {name: SSK 16, radio.nt: 16}
  - {name: SSK 16 with LDPC 3/4, radio.nt: 16, radio.code: ldpc, radio.code_rate: 3/4}
  - {name: SSK 16 data-aided, radio.nt: 16, radio.estimator: data-aided}
  - {name: 16-QAM, radio.scheme: qam, radio.order: 16}
  - {name: 64-QAM, radio.scheme: qam, radio.order: 64}
