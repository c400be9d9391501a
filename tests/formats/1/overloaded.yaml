# A bottling line that asks for too much, to show the report of a C1 violation.
# Neighbours share 20 slots x 2 channels = 40 grants, and filler and capper need more.
format: 1
name: bottling-line

superframe:
  slots: 20
  slot_time: 500us
  fragment_size: 100B

channels: [1, 6]

interference:
  hops: 1

cells:
  - name: rinser
  - name: filler
  - name: capper
  - name: labeller

flows:
  - {name: rinser-valves, cell: rinser, direction: downlink, period: 5ms, size: 200B}
  - {name: rinser-pressure, cell: rinser, period: 10ms, size: 100B}

  - {name: level-camera, cell: filler, period: 10ms, size: 1400B}
  - {name: filler-valves, cell: filler, direction: downlink, period: 2.5ms, size: 200B}
  - {name: flow-meters, cell: filler, period: 5ms, size: 200B}

  - {name: cap-camera, cell: capper, period: 10ms, size: 1200B}
  - {name: capper-torque, cell: capper, period: 2.5ms, size: 100B}
  - {name: reject-gate, cell: capper, direction: downlink, period: 5ms, size: 20B}

  - {name: label-position, cell: labeller, period: 5ms, size: 100B}
  - {name: label-printer, cell: labeller, direction: downlink, period: 20ms, size: 1kB}
