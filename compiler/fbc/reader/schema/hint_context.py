"""What a spec says elsewhere that decides whether a spelling is worth offering in a hint."""

from dataclasses import dataclass

from fbc.model.airtime import BITRATES, MOST_PAYLOAD
from fbc.model.codes import BY_NAME
from fbc.platforms import DEFAULT_PLATFORM, PLATFORMS, Platform
from fbc.reader.literals import units
from fbc.reader.schema.rules import TIMES, SchemaRule
from fbc.reader.source.tree import MappingNode

_SMALLEST_UNITS = units.NANOSECONDS | units.BYTES | units.BITS_PER_SECOND


@dataclass(frozen=True, slots=True)
class HintContext:
    """What the rest of a spec allows, so that a hint offers no spelling that would be refused."""

    has_slot_time: bool = False
    has_fragment_size: bool = False
    platform: Platform = DEFAULT_PLATFORM
    bitrates: tuple[int, ...] | None = None
    """Those of `radio.phy`."""

    def rules_out(self, rule: SchemaRule, spelling: str) -> bool:
        """Whether a later check would refuse what the schema allows."""
        if rule.definition == "code":
            return spelling not in BY_NAME or BY_NAME[spelling].severity == "error"
        quantity = units.parse_quantity(spelling)
        if quantity is None:
            return False
        amount = quantity.amount * _SMALLEST_UNITS.get(quantity.unit, 1)
        if rule.definition in ("duration", "pause", "bytes", "overhead") and amount % 1:
            return True
        if rule.definition == "overhead":
            return amount >= MOST_PAYLOAD
        choices = {
            "channel": self.platform.channels,
            "duration": self.platform.slot_times_ns,
            "bitrate": self.bitrates,
        }.get(rule.definition or "")
        return choices is not None and amount not in choices

    def units_for_bare(self, rule: SchemaRule) -> tuple[str, ...]:
        """What to write after a number that has no unit."""
        if rule.definition in TIMES and self.has_slot_time:
            return ("ms", f" {units.SLOTS}")
        if rule.definition == "size" and self.has_fragment_size:
            return ("B", f" {units.FRAGMENTS}")
        return ("",)

    def lacks(self, rule: SchemaRule, spelling: str) -> str | None:
        """The key of `superframe` that this spelling needs, and the spec does not have."""
        quantity = units.parse_quantity(spelling)
        unit = quantity.unit if quantity else ""
        if rule.definition in TIMES and unit in units.NANOSECONDS and not self.has_slot_time:
            return "slot_time"
        if rule.definition == "size" and unit in units.BYTES and not self.has_fragment_size:
            return "fragment_size"
        return None

    def example(self, rule: SchemaRule) -> str | None:
        """The first of the schema's examples that suits this spec as it is."""
        usable = (each for each in rule.examples if not self.rules_out(rule, each))
        return next((each for each in usable if not self.lacks(rule, each)), None)


def gives_airtime(radio: MappingNode) -> bool:
    """Whether `radio` is meant to say what fits in a slot, and not only what is lost."""
    return bool(radio.values.keys() - {"loss"})


def hint_context_of(root: MappingNode) -> HintContext:
    """Looks ahead in a spec that has not been validated yet, for what hints depend on."""
    superframe, platform = root.values.get("superframe"), root.values.get("platform")
    keys = superframe.values if isinstance(superframe, MappingNode) else {}
    radio = root.values.get("radio")
    phy = str(radio.values.get("phy")).lower() if isinstance(radio, MappingNode) else None
    return HintContext(
        "slot_time" in keys,
        "fragment_size" in keys or (isinstance(radio, MappingNode) and gives_airtime(radio)),
        PLATFORMS.get(str(platform).lower(), DEFAULT_PLATFORM),
        next((rates for name, rates in BITRATES.items() if name == phy), None),
    )
