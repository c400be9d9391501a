"""The limits of Contiki-NG 5.0's TSCH."""

CHANNELS = tuple(range(11, 27))
SLOT_TIMES_NS = (10_000_000, 15_000_000)
"""The radio's driver sets them: 10ms, or 15ms on the Sky and the Z1."""
MAC_BYTES = 8
RESERVED_MACS = {
    ":".join(["00"] * MAC_BYTES): "beacons",
    ":".join(["ff"] * MAC_BYTES): "broadcasts",
}
"""The stack files these two queues among its neighbours."""
PAYLOAD_BYTES = 104
"""What a frame with two such addresses and no security leaves. A longer one vanishes unlogged."""
CLOCK_HOPS = 31
"""A mote joins only while its join priority, which counts these, is below 32."""
BUFFERS = 128
"""A ring has a place for each, and its size is a power of two in one byte."""
OWN_BUFFERS = 2
"""For a beacon, and for a frame that has been sent but not yet freed."""
FLOW_BUFFERS = BUFFERS - OWN_BUFFERS
QUEUE_GRANTS = 255
"""One byte counts the links to a neighbour."""
MOST_RETRIES = 254
"""One byte counts a frame's tries."""
DRIFT_NS = 12_500_000_000
"""In this time, two clocks that are 40 ppm off drift apart by the receiver's guard of 1ms."""
