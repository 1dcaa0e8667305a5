# For `ssksim compare`. A frame meets one channel, so its bit errors bunch. The abep fidelity spreads
# them evenly, and loses nearly every frame; block agrees with the full PHY.
name: Where the ABEP misleads
duration: 2s
replications: 10

radio: {scheme: ssk, nt: 2, nr: 1, pilots: 1, block_symbols: frame}
channel:
  path_loss: {model: fixed, em_n0: 25dB}
  fading: {doppler: none}    # the paper's block fading
mac: {type: tdma, retries: 0, header: 0B}

nodes:
  - {name: sender}
  - {name: receiver}
flows:
  - {from: sender, to: receiver, traffic: saturated, size: 128B}
