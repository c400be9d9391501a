# A warehouse with eight aisles, 40 access points and 80 vehicles, each kept to its own routes.
# Which access points hear each other comes from a survey. Its figures are made up.
format: 2
name: east-warehouse

superframe: {slots: 100, slot_time: 500us, fragment_size: 250B}   # 50ms
channels: [36, 40, 44]
radio: {loss: 2%}       # of the tries, each independently of the others

interference:
  survey: warehouse-survey.csv
  threshold: -82dBm     # anything weaker disturbs no receiver

# One row for each aisle, from its mouth on the dock (0) to the back wall (4).
cells: [
  {name: a0}, {name: a1}, {name: a2}, {name: a3}, {name: a4},
  {name: b0}, {name: b1}, {name: b2}, {name: b3}, {name: b4},
  {name: c0}, {name: c1}, {name: c2}, {name: c3}, {name: c4},
  {name: d0}, {name: d1}, {name: d2}, {name: d3}, {name: d4},
  {name: e0}, {name: e1}, {name: e2}, {name: e3}, {name: e4},
  {name: f0}, {name: f1}, {name: f2}, {name: f3}, {name: f4},
  {name: g0}, {name: g1}, {name: g2}, {name: g3}, {name: g4},
  {name: h0}, {name: h1}, {name: h2}, {name: h3}, {name: h4},
]

stations:
  # Pickers work two aisles, and change between them on the dock.
  - {name: picker-ab, count: 16, cells: [a0, a1, a2, a3, a4, b0, b1, b2, b3, b4]}
  - {name: picker-cd, count: 16, cells: [c0, c1, c2, c3, c4, d0, d1, d2, d3, d4]}
  - {name: picker-ef, count: 16, cells: [e0, e1, e2, e3, e4, f0, f1, f2, f3, f4]}
  - {name: picker-gh, count: 16, cells: [g0, g1, g2, g3, g4, h0, h1, h2, h3, h4]}
  - {name: tugger, count: 12, cells: [a0, b0, c0, d0, e0, f0, g0, h0]}
  - {name: forklift, count: 4, cells: all, loss: 3%}   # the mast shades its antenna

x-pose: &pose {name: pose, period: 50ms, size: 64B, deadline: 50ms}
# A vehicle stops if it has no new order for a second.
x-order: &order {name: order, direction: downlink, period: 200ms, size: 200B, deadline: 100ms,
                 retries: 1, watchdog: 1s}

flows:
  - {station: picker-ab, <<: *pose}
  - {station: picker-ab, <<: *order}
  - {station: picker-cd, <<: *pose}
  - {station: picker-cd, <<: *order}
  - {station: picker-ef, <<: *pose}
  - {station: picker-ef, <<: *order}
  - {station: picker-gh, <<: *pose}
  - {station: picker-gh, <<: *order}
  - {station: tugger, <<: *pose}
  - {station: tugger, <<: *order}
  - {station: forklift, <<: *pose}
  - {station: forklift, <<: *order}
  - {name: stop, station: forklift, direction: downlink, period: 25ms, size: 16B, deadline: 25ms,
     reliability: 99.9%, watchdog: 150ms}

  # Optional: a forklift's camera gets grants only if there is room on its whole route.
  - {name: camera, station: forklift, rate: 600kbit/s, reward: 10}

options: {targets: [image]}
