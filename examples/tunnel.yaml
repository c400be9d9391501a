# A mine tunnel on RT-WiFi: four access points, from the portal down to the working face.
format: 2
name: north-drift
platform: rt-wifi

superframe:
  slots: 50             # 25.6ms, a quarter of the beacon interval; fbc reserves the beacon's slots
  slot_time: 512us
  fragment_size: 200B   # what the applications put in one frame; fbc checks that it fits a slot

channels: [36, 40, 44]

radio: {phy: 802.11a, bitrate: 24Mbit/s, guard: 50us, overhead: 28B}

interference:
  hops: 1               # the rock stops a signal after the next access point
  synchronised: false   # the stock driver has no common clock, so neighbours share no channel

cells:
  - name: portal
    description: Entrance and weighbridge
  - name: ramp
  - name: crosscut
    description: Pump station and refuge chamber
  - name: face
    description: Drilling and loading

stations:
  - {name: gate, cell: portal, mac: "02:00:00:00:01:01"}
  - {name: truck-1, cell: portal, mac: "02:00:00:00:01:02"}
  - {name: fan, cell: ramp, mac: "02:00:00:00:02:01"}
  - {name: truck-2, cell: ramp, mac: "02:00:00:00:02:02"}
  - {name: pump, cell: crosscut, mac: "02:00:00:00:03:01"}
  - {name: gas-sensor, cell: crosscut, mac: "02:00:00:00:03:02"}
  - {name: loader, cell: face, mac: "02:00:00:00:04:01"}
  - {name: drill-rig, cell: face, mac: "02:00:00:00:04:02"}
  - {name: face-camera, cell: face, mac: "02:00:00:00:04:03"}

# Keys that start with x- are yours. These hold what all vehicles have in common.
x-pose: &pose {period: 20ms, size: 64B, deadline: 15ms}
x-drive: &drive {direction: downlink, period: 20ms, size: 48B, deadline: 10ms, spare: 1}

flows:
  # Without a reward a flow is required: if it does not fit, the build fails.
  - {name: truck-1-pose, station: truck-1, <<: *pose}
  - {name: truck-1-drive, station: truck-1, <<: *drive}
  - {name: truck-2-pose, station: truck-2, <<: *pose}
  - {name: truck-2-drive, station: truck-2, <<: *drive}
  - {name: loader-pose, station: loader, <<: *pose}
  - {name: loader-drive, station: loader, <<: *drive}
  - {name: gate-state, station: gate, period: 100ms, size: 16B}
  - {name: fan-speed, station: fan, direction: downlink, period: 100ms, size: 16B}
  - {name: pump-level, station: pump, period: 250ms, size: 32B}
  - {name: drill-status, station: drill-rig, period: 50ms, size: 180B}
  - name: methane
    description: Cuts the power to the face
    station: gas-sensor
    period: 50ms
    size: 24B
    deadline: 20ms
    spare: 2            # two grants more than its rate needs

  # With a reward a flow is optional: fbc admits the most valuable set that fits.
  - {name: face-video, station: face-camera, period: 40ms, size: 4kB, reward: 50}
  - {name: drill-log, station: drill-rig, period: 100ms, size: 1kB, reward: 20}
  - {name: fan-vibration, station: fan, period: 50ms, size: 1200B, reward: 10}
