# A code changes the answer: SSK with 16 antennas carries about four times as much with one, and its
# best number of pilots falls from 8 to 1 or 2. docs/link.md explains the codes.
name: What a code gains
duration: 1s
replications: 4

radio: {scheme: ssk, nt: 16, nr: 2, code_rate: 3/4, block_symbols: frame}
channel:
  path_loss: {model: fixed, snr: 15dB}
  fading: {doppler: none}    # the paper's block fading
mac: {type: tdma, retries: 0, header: 0B}

nodes:
  - {name: sender}
  - {name: receiver}
flows:
  - {from: sender, to: receiver, traffic: saturated, size: 128B}

sweep:
  radio.code: [none, conv, ldpc]
  radio.pilots: [1, 2, 4, 8]
