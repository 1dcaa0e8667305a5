# AODV over five lossy hops, on ns-3:
#   ssksim run scenarios/aodv-chain.yaml --engine ns3
# Only neighbours can lock on to each other. AODV takes a link for broken when the MAC gives up on a
# frame, or when hello messages are missed. So a weak link can cost it whole routes.
version: 1
name: AODV chain
duration: 30s
warmup: 5s
replications: 3

radio: {scheme: ssk, nt: 4, nr: 2, pilots: 3, tx_power: 0dBm, lock_snr: 15dB}
mac: {retries: 7}

nodes:
  - {name: source, position: [0, 0]}
  - {name: relay1, position: [35, 0]}
  - {name: relay2, position: [70, 0]}
  - {name: relay3, position: [105, 0]}
  - {name: relay4, position: [140, 0]}
  - {name: sink, position: [175, 0]}

flows:
  - {from: source, to: sink, traffic: periodic, rate: 10/s, size: 128B}

ns3: {routing: aodv, transport: udp}

sweep:
  radio.pilots: [1, 3, 10]
