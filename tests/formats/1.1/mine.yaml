# A mine with two side drifts, and twelve loaders that are driven from the surface.
# A loader may go anywhere, and all may meet in one place: its table never changes.
format: 2
name: deep-level

superframe: {slots: 80, slot_time: 250us, fragment_size: 1000B}   # 20ms
channels: [36, 40, 44, 48]
radio: {phy: 802.11a, bitrate: 54Mbit/s, guard: 20us, overhead: 28B, loss: 1%}

# A signal carries past the next base station, to the one after it. `hops` says so along the drifts,
# and `range` by the positions. The two agree, and must be kept so: fbc links what either links.
interference: {hops: 2, range: 110m, radius: 50m}

# Each base station keeps one grant for the gas monitor beside it.
cells:
  - {name: m1, position: [0m, 0m], load: 1, description: Main drift}
  - {name: m2, position: [100m, 0m], load: 1}
  - {name: m3, position: [200m, 0m], load: 1}
  - {name: m4, position: [300m, 0m], load: 1}
  - {name: m5, position: [400m, 0m], load: 1}
  - {name: m6, position: [500m, 0m], load: 1}
  - {name: m7, position: [600m, 0m], load: 1}
  - {name: m8, position: [700m, 0m], load: 1}
  - {name: m9, position: [800m, 0m], load: 1}
  - {name: m10, position: [900m, 0m], load: 1}
  - {name: m11, position: [1000m, 0m], load: 1}
  - {name: m12, position: [1100m, 0m], load: 1}
  - {name: m13, position: [1200m, 0m], load: 1}
  - {name: m14, position: [1300m, 0m], load: 1}
  - {name: m15, position: [1400m, 0m], load: 1}

  - {name: a1, position: [400m, 100m], load: 1, description: North drift, joins: [m5]}
  - {name: a2, position: [400m, 200m], load: 1}
  - {name: a3, position: [400m, 300m], load: 1}
  - {name: a4, position: [400m, 400m], load: 1}
  - {name: a5, position: [400m, 500m], load: 1}
  - {name: a6, position: [400m, 600m], load: 1}

  - {name: b1, position: [900m, -100m], load: 1, description: South drift, joins: [m10]}
  - {name: b2, position: [900m, -200m], load: 1}
  - {name: b3, position: [900m, -300m], load: 1}
  - {name: b4, position: [900m, -400m], load: 1}

stations:
  - {name: loader, count: 12, cells: all}   # loader-1 to loader-12

# Every loader gets each of these, as loader-1-drive and so on: 25 grants in all.
flows:
  # A loader halts by itself if either of the first two falls silent for its watchdog's time.
  - {name: drive, station: loader, direction: downlink, period: 20ms, size: 100B, deadline: 20ms,
     retries: 1, watchdog: 100ms}
  - {name: stop, station: loader, direction: downlink, period: 50ms, size: 16B, deadline: 50ms,
     reliability: 99.999%, watchdog: 200ms}
  - {name: state, station: loader, period: 20ms, size: 100B, deadline: 20ms}

  # Two cameras, each at 30 frames a second.
  - {name: front, station: loader, rate: 3Mbit/s, size: 12.5kB, deadline: 100ms, retries: 1}
  - {name: rear, station: loader, rate: 3Mbit/s, size: 12.5kB, deadline: 100ms, retries: 1}

options: {targets: [c, image]}
