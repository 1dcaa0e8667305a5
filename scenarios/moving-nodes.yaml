# For `ssksim pilots --block-symbols auto`. Vehicles circle a base station, and their channels change
# with their speed, so an estimate ages within its block.
name: Moving nodes
duration: 2s
replications: 10

radio: {symbol_rate: 250kHz, tx_power: 10dBm}
mac: {type: tdma, retries: 0}

nodes:
  - {name: base, position: [100, 100]}
  - name: vehicle
    count: 4
    layout: {type: random, width: 200m}
    mobility: {model: random-waypoint, width: 200m, height: 200m, min_speed: 30km/h, max_speed: 60km/h}
flows:
  - {from: vehicle, to: base, traffic: saturated, size: 256B}
