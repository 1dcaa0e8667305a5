# The link of winners.csv at 10 dB, for settings that its search leaves out. limits.py gives those.
duration: 0.05s
warmup: 0s
replications: 5
channel: {path_loss: {model: fixed, snr: 10dB}, fading: {doppler: none}}
radio: {nr: 4, code: ldpc, code_rate: 5/6, pilots: 2, estimator: data-aided}
mac: {type: slotted-aloha, retries: 0, header: 0B}
nodes: [{name: sender}, {name: receiver}]
flows: [{from: sender, to: receiver, traffic: saturated, size: 128B}]
