# Two senders on either side of a receiver. With a higher threshold they cannot sense each other,
# and their frames collide.
name: Hidden terminals
duration: 2s
replications: 5

mac: {type: csma, retries: 3}

nodes:
  - {name: west, position: [-30, 0]}
  - {name: receiver, position: [0, 0]}
  - {name: east, position: [30, 0]}
flows:
  - {from: west, to: receiver, traffic: saturated, size: 256B}
  - {from: east, to: receiver, traffic: saturated, size: 256B}

cases:                       # the senders reach each other at 13.6 dB
  - {name: in earshot, radio.sense_snr: 0dB}
  - {name: hidden, radio.sense_snr: 18dB}
