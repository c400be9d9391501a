superframe: {slots: 20, slot_time: 100us}
channels: [1]
interference: {hops: 0}
radio: {loss: 5%}
cells: [{name: a}, {name: b}]
flows:
  - {name: position, cell: a, period: 1ms, release: auto, retries: 1}
  - {name: torque, cell: b, period: 1ms, after: [position], processing: 200us,
     deadline: 600us, jitter: 0us, watchdog: 2.5ms}
