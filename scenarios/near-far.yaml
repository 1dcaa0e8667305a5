# Two sensors are near the hub, and two far from it. No one format serves both: a fast one loses
# the far ones' frames, and a robust one wastes the near ones' airtime.
name: Near and far
duration: 2s
replications: 5

radio:
  adaptation: ideal
  modes:
    - {name: slow, scheme: ssk, nt: 4, code: conv, code_rate: 1/2, pilots: 8}
    - {name: medium, scheme: sm, nt: 4, order: 4, code: conv, code_rate: 3/4, pilots: 4}
    - {name: fast, scheme: sm, nt: 4, order: 64, pilots: 2}
mac: {type: csma, retries: 3}

nodes:
  - {name: hub, position: [0, 0]}
  - {name: near, count: 2, layout: {type: ring, radius: 15m}}
  - {name: far, count: 2, layout: {type: ring, radius: 100m}}
flows:
  - {from: hub, to: near, traffic: saturated, size: 512B}
  - {from: hub, to: far, traffic: saturated, size: 512B}

cases:
  - {name: ideal}
  - {name: minstrel, radio.adaptation: minstrel}
  - name: slow
    radio.adaptation: none
  - name: medium
    radio.modes: [{name: medium, scheme: sm, nt: 4, order: 4, code: conv, code_rate: 3/4, pilots: 4}]
  - name: fast
    radio.modes: [{name: fast, scheme: sm, nt: 4, order: 64, pilots: 2}]
