# Twenty sensors report to one sink. More pilots mean fewer lost frames, but longer ones.
name: Sensor star
duration: 10s
replications: 5

radio: {scheme: ssk, nt: 4, nr: 2, tx_power: 0dBm}
mac: {type: csma, retries: 3}

nodes:
  - {name: sink, position: [0, 0]}
  - {name: sensor, count: 20, layout: {type: ring, radius: 50m}}
flows:
  - {from: sensor, to: sink, traffic: poisson, rate: 20/s, size: 128B}

sweep:
  radio.pilots: [1, 2, 3, 5, 10]
