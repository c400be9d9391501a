# A mine with two side drifts, and twelve loaders that are driven from the surface.
# A loader may go anywhere, and all may meet in one place: its table never changes.
format: 2
name: deep-level

superframe: {slots: 80, slot_time: 250us, fragment_size: 1000B}   # 20ms
channels: [1, 2, 3, 4]

interference:
  hops: 2               # a signal carries past the next base station, to the one after it

# Each base station keeps one grant for the gas monitor beside it.
cells:
  - {name: m1, load: 1, description: Main drift}
  - {name: m2, load: 1}
  - {name: m3, load: 1}
  - {name: m4, load: 1}
  - {name: m5, load: 1}
  - {name: m6, load: 1}
  - {name: m7, load: 1}
  - {name: m8, load: 1}
  - {name: m9, load: 1}
  - {name: m10, load: 1}
  - {name: m11, load: 1}
  - {name: m12, load: 1}
  - {name: m13, load: 1}
  - {name: m14, load: 1}
  - {name: m15, load: 1}

  - {name: a1, load: 1, description: North drift, joins: [m5]}
  - {name: a2, load: 1}
  - {name: a3, load: 1}
  - {name: a4, load: 1}
  - {name: a5, load: 1}
  - {name: a6, load: 1}

  - {name: b1, load: 1, description: South drift, joins: [m10]}
  - {name: b2, load: 1}
  - {name: b3, load: 1}
  - {name: b4, load: 1}

stations:
  - {name: loader, count: 12, cells: all}   # loader-1 to loader-12

# Every loader gets each of these, as loader-1-drive and so on: 21 grants in all.
flows:
  - {name: drive, station: loader, direction: downlink, period: 20ms, size: 100B, deadline: 20ms}
  - {name: stop, station: loader, direction: downlink, period: 50ms, size: 16B, deadline: 50ms}
  - {name: state, station: loader, period: 20ms, size: 100B, deadline: 20ms}

  # Two cameras, each at 30 frames a second.
  - {name: front, station: loader, rate: 3Mbit/s, size: 12.5kB, deadline: 100ms}
  - {name: rear, station: loader, rate: 3Mbit/s, size: 12.5kB, deadline: 100ms}
