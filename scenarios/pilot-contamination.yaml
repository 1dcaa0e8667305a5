# Two links send in the same slots, and each receiver hears the other sender 10 dB below its own.
# With shared pilots, the neighbour's channel adds to the estimate however many there are. Random
# pilots average it out.
name: Pilot contamination
duration: 2s
replications: 5

radio: {scheme: ssk, nt: 4, nr: 2, tx_power: 0dBm}
channel:
  fading: {doppler: none}    # the paper's block fading
mac: {type: slotted-aloha, retries: 0, header: 0B}

nodes:                       # 17 m is an SNR of 30 dB, and 36.6 m one of 20 dB
  - {name: west, position: [0, 0]}
  - {name: west-sink, position: [0, 17]}
  - {name: east, position: [32.4, 0]}
  - {name: east-sink, position: [32.4, 17]}
flows:
  - {from: west, to: west-sink, traffic: saturated, size: 64B}
  - {from: east, to: east-sink, traffic: saturated, size: 64B}

sweep:
  radio.pilot_sequence: [shared, random]
  radio.pilots: [1, 2, 4, 8]
