"""Tells the flows of a loop what they may choose from, and which are in each other's way."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from fbc.planner.instance.instance import Instance
from fbc.planner.instance.loops import Loop
from fbc.planner.service.cheapest_loop import Offer

_NO_PRICES = np.zeros((0, 0))


def blank_offers(instance: Instance, loop: Loop) -> list[Offer]:
    """An offer for each of the loop's flows, which still lacks its channels and their prices."""
    flows, offers = [instance.flows[flow] for flow in loop.flows], []
    awaited: list[set[int]] = []
    for index, (flow, stage) in enumerate(zip(flows, loop.stages, strict=True)):
        awaited.append(set(stage.after).union(*(awaited[other] for other in stage.after)))
        same_radio = [n for n in range(index) if flows[n].station == flow.station is not None]
        near = {flow.cell, *instance.graph[flow.cell]}
        apart = awaited[index].union(same_radio)
        rivals = [n for n in range(index) if flows[n].cell in near and n not in apart]
        offers.append(Offer(_NO_PRICES, (), _use(instance, flow.station), rivals, same_radio))
    return offers


def priced(offer: Offer, channels: Sequence[int], prices: np.ndarray) -> Offer:
    """The offer of these channels at these prices."""
    return offer._replace(channels=channels, prices=prices)


def _use(instance: Instance, station: int | None) -> Literal["one channel", "one a slot", "any"]:
    if station is None:
        return "any"
    return "one channel" if instance.is_fixed(station) else "one a slot"
