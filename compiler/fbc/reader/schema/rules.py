"""Loads the spec's JSON Schema as a tree of rules, to be applied one value at a time."""

import json
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from importlib.resources import files
from typing import Any

from fbc.model.spelling import either
from fbc.platforms import PLATFORMS, TARGETS

OTHER_SPELLINGS = {"neighbors": "neighbours", "synchronized": "synchronised"}
OWN_PREFIX = "x-"
ALL = "all"
"""The word that may stand for a list of every cell."""
AUTO = "auto"
"""The word that leaves a `release` to fbc."""
TIMES = ("time", "delay", "release")
"""The definitions of a flow's times, which may count slots."""
CHANCES = ("loss", "reliability")


def schema_text() -> str:
    """Returns the JSON Schema of a spec, offering the platforms and targets that fbc has."""
    text = files("fbc.schemas").joinpath("plant.schema.json").read_text(encoding="utf-8")
    # Each list is found by its first name, and replaced as text so as to keep the file's layout.
    for names in (list(PLATFORMS), list(TARGETS)):
        text = re.sub(rf'(?<="enum": )\["{names[0]}"[^]]*]', json.dumps(names), text)
    return text


@dataclass(frozen=True, eq=False)
class SchemaRule:
    """What the schema says of one place in the spec, with its references followed."""

    keywords: dict[str, Any]
    definition: str | None = None
    """The name of the definition that it refers to, such as `time`."""
    properties: dict[str, "SchemaRule"] = field(default_factory=dict)
    items: "SchemaRule | None" = None
    include: "SchemaRule | None" = None
    """For an entry of a list that may include files: the rule of an `include` entry."""

    @property
    def types(self) -> list[str]:
        types = self.keywords.get("type", [])
        return [types] if isinstance(types, str) else list(types)

    @property
    def keys(self) -> list[str]:
        """A mapping's keys, without their other spellings."""
        return [key for key in self.properties if key not in OTHER_SPELLINGS]

    @property
    def needs(self) -> list[tuple[str, ...]]:
        """The groups of keys of which a mapping must have one each."""
        groups: list[tuple[str, ...]] = [(key,) for key in self.keywords.get("required", ())]
        for demand in self.keywords.get("allOf", ()):
            choices = (choice["required"][0] for choice in demand["anyOf"])
            groups.append(tuple(key for key in choices if key in self.properties))
        return groups

    def needs_beside(self, keys: Iterable[str]) -> list[tuple[str, ...]]:
        """The further keys that a mapping with these must have, each as a group of one."""
        needed = self.keywords.get("dependencies", {})
        return list(dict.fromkeys((other,) for key in keys for other in needed.get(key, ())))

    @property
    def takes_all(self) -> bool:
        """Whether `all` may stand in place of the list."""
        return self.keywords.get("pattern") == f"^{ALL}$"

    @property
    def takes_one(self) -> bool:
        """Whether a single item may stand in place of the list."""
        return self.items is not None and "string" in self.types and not self.takes_all

    def without(self, keys: Collection[str]) -> "SchemaRule":
        """Returns the rule of a mapping that does not know these keys."""
        kept = {key: part for key, part in self.properties.items() if key not in keys}
        return replace(self, properties=kept)

    @property
    def takes_own_keys(self) -> bool:
        """Whether a mapping may have `x-` keys."""
        return f"^{OWN_PREFIX}" in self.keywords.get("patternProperties", ())

    @property
    def examples(self) -> list[str]:
        """The schema's examples, in YAML's one-line style."""
        examples = self.keywords.get("examples", ())
        return [json.dumps(example).replace('"', "") for example in examples]

    @property
    def allowed(self) -> str:
        """What may stand here, as it follows the words `must be`."""
        keywords = self.keywords
        if self.properties:
            return "a mapping of keys to values"
        if self.takes_one:
            return str(keywords.get("title", "a name or a list"))
        if self.items:
            return f"`{ALL}` or a list" if self.takes_all else "a list"
        if "enum" in keywords:
            return either([f"`{choice}`" for choice in keywords["enum"]])
        if self.types == ["boolean"]:
            return "`true` or `false`"
        return str(keywords.get("title") or _allowed_numbers(keywords))


def _allowed_numbers(keywords: dict[str, Any]) -> str:
    noun = "a whole number" if keywords["type"] == "integer" else "a number"
    if "minimum" in keywords:
        low, high = keywords["minimum"], keywords["maximum"]
        return f"{low}" if low == high else f"{noun} from {low:,} to {high:,}"
    high = (
        f"at most {keywords['maximum']:,}"
        if "maximum" in keywords
        else f"below {keywords['exclusiveMaximum']:,}"
    )
    return f"{noun} above {keywords['exclusiveMinimum']:,} and {high}"


def load_rules() -> SchemaRule:
    """Returns the rule of a whole spec."""
    schema = json.loads(schema_text())
    return _rule(schema, schema["definitions"])


def _rule(keywords: dict[str, Any], definitions: dict[str, Any]) -> SchemaRule:
    """Builds the rule for one subschema, following its references."""
    include = None
    if "if" in keywords:
        include, keywords = _rule(keywords["then"], definitions), keywords["else"]
    # Draft 7 ignores what stands beside `$ref`, so a described reference is wrapped in `allOf`.
    reference = keywords.get("allOf", [keywords])[0].get("$ref")
    definition = reference.rpartition("/")[2] if reference else None
    if definition:
        own = {word: value for word, value in keywords.items() if word not in ("allOf", "$ref")}
        keywords = definitions[definition] | own
    return SchemaRule(
        keywords,
        definition,
        {key: _rule(part, definitions) for key, part in keywords.get("properties", {}).items()},
        _rule(keywords["items"], definitions) if "items" in keywords else None,
        include,
    )
