# A plant for fbc. `fbc check FILE` says whether it fits; `fbc compile FILE` writes its tables.
format: 2
name: my-plant
platform: tsch

superframe:
  slots: 25             # no factor in common with the number of channels, so links visit them all
  slot_time: 10ms       # as the radio's driver has it
  fragment_size: 100B   # the payload of one frame: at most 104B

channels: [15, 20, 25, 26]   # the hopping sequence; these four lie between Wi-Fi's 1, 6 and 11

interference:
  hops: 1               # the cells form a chain as listed, and each hears the next

cells:                  # put the motes' real addresses here
  - {name: pumps, mac: "00:12:4b:00:00:00:00:01"}
  - name: tanks
    mac: ["00:12:4b:00:00:00:00:02", "00:12:4b:00:00:00:00:03"]   # two radios, each a mote
    clock_from: pumps   # whose beacons it can decode; without this, fbc chooses a neighbour

stations:
  - {name: valve, cell: pumps, mac: "00:12:4b:00:00:00:01:01"}
  - {name: gauge, cell: tanks, mac: "00:12:4b:00:00:00:01:02"}

flows:
  - name: level
    station: gauge
    period: 250ms
    size: 16B
  - name: valve-command
    station: valve
    direction: downlink
    period: 250ms
    size: 8B
    deadline: 150ms     # the build fails unless this can be guaranteed
  - name: gauge-diagnostics
    station: gauge
    period: 5s
    size: 400B
    reward: 10          # a reward makes a flow optional: it is admitted if there is room
  # - include: flows.csv   # more flows, from a spreadsheet with these keys as its columns
