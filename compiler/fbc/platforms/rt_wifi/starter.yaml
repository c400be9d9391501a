# A plant for fbc. `fbc check FILE` says whether it fits; `fbc compile FILE` writes its tables.
format: 2
name: my-plant
platform: rt-wifi

superframe:
  slots: 50             # must divide the beacon interval of 102.4ms, or be a multiple of it
  slot_time: 512us      # or 256us

channels: [36, 40, 44]  # 5 GHz, for which the driver's clock correction is made

radio:                  # fbc works out from this how many bytes one slot carries
  phy: 802.11a
  bitrate: 24Mbit/s     # pin every node to it: the driver does not
  guard: 50us           # kept free in each slot, for clocks that differ
  overhead: 28B         # the UDP and IPv4 headers in each frame

interference:
  hops: 1               # the cells form a chain as listed, and each hears the next
  synchronised: false   # the stock driver has no common clock, so neighbours share no channel

cells:                  # one for each base station
  - name: intake
  - name: packing

stations:               # the devices; put their real addresses here
  - {name: conveyor, cell: intake, mac: "02:00:00:00:00:01"}
  - {name: robot, cell: packing, mac: "02:00:00:00:00:02"}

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
