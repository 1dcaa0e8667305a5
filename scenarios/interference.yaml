# For `ssksim compare --interference gaussian,exact`. A second link sends all the time, beside the
# first. gaussian takes it for noise of the same power; exact meets its real symbols.
name: The error of taking interference for noise
duration: 1s
replications: 10

radio: {scheme: ssk, nt: 4, nr: 2, tx_power: 10dBm, lock_snr: 35dB}
channel:
  fading: {doppler: none}    # the paper's block fading
mac: {type: aloha, retries: 0}

nodes:
  - {name: sender, position: [-10, 0]}
  - {name: receiver, position: [0, 0]}
  - {name: neighbour, position: [40, 0]}
  - {name: partner, position: [50, 0]}
flows:
  - {from: sender, to: receiver, traffic: poisson, rate: 500/s, size: 128B}
  - {from: neighbour, to: partner, traffic: saturated, size: 128B}

cases:
  - {name: 30 m, nodes.neighbour.position: [30, 0], nodes.partner.position: [40, 0]}
  - {name: 40 m, nodes.neighbour.position: [40, 0], nodes.partner.position: [50, 0]}
  - {name: 60 m, nodes.neighbour.position: [60, 0], nodes.partner.position: [70, 0]}
