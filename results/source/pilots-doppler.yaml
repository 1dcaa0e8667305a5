# One saturated link of SSK 4x2 at 25 dB, whose estimates age.
duration: 0.4s
warmup: 0s
replications: 10
channel: {path_loss: {model: fixed, snr: 25dB}}
mac: {type: tdma, retries: 0, header: 0B}
nodes: [{name: sender}, {name: receiver}]
flows: [{from: sender, to: receiver, traffic: saturated, size: 128B}]
sweep:
  radio.estimator: [ls, lmmse]
  channel.fading.doppler: [30, 300, 1000]
