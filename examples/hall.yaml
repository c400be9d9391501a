# An assembly hall, laid out by positions: twelve base stations on three lines.
# The flows come from a spreadsheet. Not every camera fits, so fbc admits the most valuable.
format: 1
name: assembly-hall

superframe:
  slots: 40             # 20ms
  slot_time: 500us
  fragment_size: 250B

channels: [36, 40, 44, 48]
radio: {phy: 802.11a, bitrate: 12Mbit/s, guard: 50us, overhead: 28B}

interference:
  range: 16             # in metres, like the positions; from the site survey
  radius: 8             # devices transmit too, and stand this far from their base station

cells:
  - {name: goods-in, position: [0, 0]}
  - {name: press, position: [28, 0]}
  - {name: weld-1, position: [56, 0]}
  - {name: weld-2, position: [84, 0]}

  - {name: kitting, position: [14, 24]}
  - {name: gearbox, position: [42, 24]}
  - {name: marriage, position: [70, 24], load: 2, description: Keeps two grants for service tools}
  - {name: paint, position: [98, 24]}

  - {name: store, position: [0, 48]}
  - {name: trim, position: [28, 48]}
  - {name: test-bench, position: [56, 48]}
  - name: dispatch
    position: [85, 52.5]
    neighbours: [marriage]   # out of range on the plan, but heard through the roller door

flows:
  - include: hall-flows.csv
