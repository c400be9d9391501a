# A plant for fbc. `fbc check FILE` says whether it fits; `fbc compile FILE` writes its tables.
format: 2
name: my-plant

superframe:
  slots: 40             # the table repeats after this many slots
  slot_time: 500us
  fragment_size: 128B   # what one slot carries

channels: [1, 6, 11]

interference:
  hops: 1               # the cells form a chain as listed, and each hears the next

cells:                  # one for each base station
  - name: intake
  - name: packing

stations:               # the devices, each with one radio
  - {name: conveyor, cell: intake}
  - {name: robot, cell: packing}

flows:
  - name: conveyor-speed
    station: conveyor
    period: 20ms
    size: 32B
  - name: robot-command
    station: robot
    direction: downlink
    period: 10ms
    size: 64B
    deadline: 8ms       # the build fails unless this can be guaranteed
  - name: robot-camera
    station: robot
    period: 40ms
    size: 2kB
    reward: 10          # a reward makes a flow optional: it is admitted if there is room
  # - include: flows.csv   # more flows, from a spreadsheet with these keys as its columns
