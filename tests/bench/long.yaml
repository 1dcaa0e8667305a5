# 10,000 packets for each second of its duration, with delays that vary.
duration: 1s
radio: {block_symbols: frame}
channel:
  path_loss: {model: fixed, snr: 30dB}
mac: {type: aloha, retries: 0, header: 0B}
nodes: [{name: a}, {name: b}]
flows: [{from: a, to: b, rate: 10000/s, size: 16B}]
