name: bottling-line

superframe:
  slots: 20
  slot_time: 500us
  fragment_size: 64B

channels: [1, 6]

interference:
  hops: 1

cells:
  - name: filler
  - name: capper
  - name: labeller

stations:
  - {name: valves, cell: filler}
  - {name: chuck, cell: capper}
  - {name: camera, cell: labeller}

flows:
  - {name: fill-level, station: valves, period: 5ms, size: 16B, deadline: 6ms}
  - {name: valve-command, station: valves, direction: downlink, period: 5ms, size: 8B, spare: 1}
  - {name: cap-torque, station: chuck, period: 10ms, size: 100B}
  - {name: label-image, station: camera, period: 100ms, size: 4kB, reward: 10}

options:
  # The committed tables are their own baseline, so an edit changes as few devices as it can.
  baseline: tables/schedule.json
  targets: [json, c]
