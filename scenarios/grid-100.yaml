# A 10 x 10 grid, 40 m apart, in which every node reports to a sink in the middle over several hops.
name: Grid of 100 nodes
duration: 10s
warmup: 1s
replications: 5

radio: {tx_power: 3dBm}
mac: {type: csma, retries: 5}
routing: shortest-path

nodes:
  - {name: sink, position: [180, 180], radio: {nr: 4}}
  - {name: node, count: 100, layout: {type: grid, spacing: 40m}}
flows:
  - {from: node, to: sink, traffic: poisson, rate: 1/s, size: 64B}

sweep:
  flows.0.rate: [1/s, 2/s, 4/s, 8/s]
