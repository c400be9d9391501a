"""The specs that `fbc init` writes."""

_HEAD = """\
# A plant for fbc. `fbc check FILE` says whether it fits; `fbc compile FILE` writes its tables.
format: 2
name: my-plant
"""

_GENERIC = """\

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

"""

_RT_WIFI = """\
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

"""

_FLOWS = """\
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
"""


def starter_spec(platform: str) -> str:
    """A short, commented spec for `generic` or `rt-wifi` that compiles without a warning."""
    return _HEAD + {"generic": _GENERIC, "rt-wifi": _RT_WIFI}[platform] + _FLOWS
