# At 15 dB with one receive antenna, the best TOSD-SSK of winners.csv takes 26.5 times Alamouti's band.
# Here Alamouti has 26.5 times the symbol rate. The same power then gives an SNR that is 14.23 dB
# lower, and a block of 26.5 times the symbols lasts as long.
duration: 0.05s
warmup: 0s
replications: 10
channel: {path_loss: {model: fixed, snr: 0.77dB}, fading: {doppler: none}}
radio:
  symbol_rate: 26.5MHz
  block_symbols: 6784
  nr: 1
  scheme: alamouti
  order: 4
  code: ldpc
  code_rate: 1/2
  pilots: 32
  estimator: data-aided
  lock_snr: -20dB
mac: {type: slotted-aloha, retries: 0, header: 0B}
nodes: [{name: sender}, {name: receiver}]
flows: [{from: sender, to: receiver, traffic: saturated, size: 128B}]
