# One saturated link: how goodput grows with the SNR, for few and for many pilots.
name: Single link
duration: 1s
replications: 5

radio: {scheme: ssk, nt: 4, nr: 2}
channel:
  path_loss: {model: fixed, snr: 20dB}
  fading: {doppler: none}    # the paper's block fading
mac: {type: tdma, retries: 0}

nodes:
  - {name: sender, position: [0, 0]}
  - {name: receiver, position: [10, 0]}
flows:
  - {from: sender, to: receiver, traffic: saturated, size: 128B}

sweep:
  radio.pilots: [1, 10, perfect]
  channel.path_loss.snr: [10dB, 15dB, 20dB, 25dB, 30dB]
