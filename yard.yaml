name: yard
superframe: {slots: 8}
channels: [1, 6]
interference: {hops: 1}
cells: [{name: a}, {name: b}, {name: c}]
stations: [{name: arm, cell: a}]
flows:
  - {name: pose, station: arm, period: 4}
  - {name: log, cell: b, period: 8, size: 3}
  - {name: video, cell: c, period: 2, reward: 5}
