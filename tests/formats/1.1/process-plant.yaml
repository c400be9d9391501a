# A process plant on Contiki-NG's TSCH: six areas along a pipe rack, and 33 motes.
format: 2
name: process-plant
platform: tsch

superframe:
  slots: 25             # 250ms. With 4 channels, every link visits all of them
  slot_time: 10ms
  fragment_size: 100B

channels: [15, 20, 25, 26]

radio: {loss: 2%}

cells:                  # `neighbours` lists who can disturb whom
  - {name: intake, mac: "00:12:4b:00:00:00:00:01", neighbours: [pumps]}
  - {name: pumps, mac: "00:12:4b:00:00:00:00:02", neighbours: [reactor]}
  - name: reactor       # the busiest area has two radios
    mac: ["00:12:4b:00:00:00:00:03", "00:12:4b:00:00:00:00:04"]
    neighbours: [boiler, tanks]
  - {name: boiler, mac: "00:12:4b:00:00:00:00:05", neighbours: [tanks]}
  - name: tanks
    mac: "00:12:4b:00:00:00:00:06"
    neighbours: [loading]
    clock_from: reactor # the boiler house disturbs it, but is too faint to decode
  - {name: loading, mac: "00:12:4b:00:00:00:00:07"}

stations:
  - {name: strainer, cell: intake, mac: "00:12:4b:00:00:00:01:01", count: 3}
  - {name: pump, cell: pumps, mac: "00:12:4b:00:00:00:02:01", count: 4}
  - {name: jacket, cell: reactor, mac: "00:12:4b:00:00:00:03:01", count: 7}
  - {name: flowmeter, cell: reactor, mac: "00:12:4b:00:00:00:03:10"}
  - {name: dosing-valve, cell: reactor, mac: "00:12:4b:00:00:00:03:11"}
  - {name: steam-trap, cell: boiler, mac: "00:12:4b:00:00:00:04:01", count: 3}
  - {name: burner, cell: boiler, mac: "00:12:4b:00:00:00:04:10"}
  - {name: tank, cell: tanks, mac: "00:12:4b:00:00:00:05:01", count: 4}
  - {name: arm, cell: loading, mac: "00:12:4b:00:00:00:06:01", count: 2}

flows:
  - {name: pressure-drop, station: strainer, period: 1s, size: 12B}
  - {name: speed, station: pump, period: 250ms, size: 16B, deadline: 300ms}
  - {name: setpoint, station: pump, direction: downlink, period: 500ms, size: 8B}
  - {name: vibration, station: pump, period: 2s, size: 300B, reward: 5}
  - {name: temperature, station: jacket, period: 100ms, size: 8B, deadline: 150ms}

  # A control loop: the valve moves within 100ms of each sample, even if each hop loses a frame.
  - {name: feed, station: flowmeter, period: 250ms, size: 8B, release: auto, retries: 1}
  - name: dose
    station: dosing-valve
    direction: downlink
    period: 250ms
    size: 8B
    after: feed
    processing: 20ms
    deadline: 100ms
    retries: 1

  - {name: leak, station: steam-trap, period: 5s, size: 20B}
  - {name: flame, station: burner, period: 250ms, size: 4B, watchdog: 1s, reliability: 99.999%}
  - {name: level, station: tank, period: 500ms, size: 16B}
  - {name: overfill, station: arm, period: 250ms, size: 4B, deadline: 250ms, retries: 1}
  - {name: permit, station: arm, direction: downlink, period: 500ms, size: 4B, retries: 1}

options: {targets: [tsch, image]}
