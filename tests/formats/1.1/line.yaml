# A line of five machines, whose control loops run over the air on the superframe's clock.
# A loop's deadline counts from the moment at which its sensors are sampled.
format: 2
name: bracket-line

superframe: {slots: 40, slot_time: 100us, fragment_size: 48B}   # 4ms
channels: [36, 40, 44]
radio: {phy: 802.11a, bitrate: 54Mbit/s, guard: 15us, loss: 0.5%}

interference: {range: 15m, radius: 4m}   # each machine hears only the next

cells:
  - {name: uncoiler, position: [0m, 0m]}
  - {name: press, position: [16m, 0m]}
  - {name: welder, position: [32m, 0m], loss: 2%, description: The arc costs frames}
  - {name: robot, position: [48m, 0m]}
  - {name: packer, position: [64m, 0m]}

stations:
  - {name: dancer, cell: uncoiler}
  - {name: reel, cell: uncoiler}
  - {name: feeder, cell: press}
  - {name: ram, cell: press}
  - {name: curtain, cell: press}
  - {name: torch, cell: welder}
  - {name: axis, cell: robot, count: 3}   # axis-1 to axis-3
  - {name: belt, cell: packer}
  - {name: scanner, cell: packer}

flows:
  # One sensor and one command. fbc chooses when to sample.
  - {name: ram-position, station: ram, period: 2ms, release: auto}
  - {name: ram-valve, station: ram, direction: downlink, period: 2ms,
     after: ram-position, processing: 200us, deadline: 1ms, jitter: 0us}

  # Two sensors in two cells, sampled together: the reel follows the press's feeder.
  - {name: slack, station: dancer, period: 4ms, release: auto}
  - {name: feed-rate, station: feeder, period: 4ms, release: auto}
  - {name: reel-speed, station: reel, direction: downlink, period: 4ms,
     after: [slack, feed-rate], processing: 300us, deadline: 1.5ms, watchdog: 24ms}

  # The arc is sampled at a fixed point of its pulse, and each way may lose two frames.
  - {name: arc-voltage, station: torch, period: 4ms, release: 500us, retries: 2}
  - {name: wire-feed, station: torch, direction: downlink, period: 4ms,
     after: arc-voltage, processing: 400us, deadline: 2ms, retries: 2, watchdog: 20ms}

  # Each axis has a loop of its own: axis-1-torque waits for axis-1-angle.
  - {name: angle, station: axis, period: 2ms, release: auto}
  - {name: torque, station: axis, direction: downlink, period: 2ms,
     after: angle, processing: 200us, deadline: 1ms, jitter: 0us}

  # These may start at any instant.
  - {name: guard, station: curtain, period: 4ms, deadline: 4ms, reliability: 99.9999%, watchdog: 16ms}
  - {name: belt-speed, station: belt, direction: downlink, period: 10ms, deadline: 5ms, retries: 1}
  - {name: barcode, station: scanner, period: 50ms, size: 200B}

  # Optional: they get what the rest leaves.
  - {name: ram-trace, station: ram, rate: 1Mbit/s, reward: 5}
  - {name: seam-profile, station: torch, rate: 2Mbit/s, reward: 10}

options: {targets: [json, c, image]}
