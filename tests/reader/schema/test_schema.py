"""The schema is what validates, and editors can use it as it is."""

import copy
import json

import pytest
from jsonschema import Draft7Validator
from ruamel.yaml import YAML

from fbc.model.diagnostics import InputError
from fbc.platforms import PLATFORMS
from fbc.reader import schema_text
from fbc.reader.schema.rules import load_rules
from tests.reader.reading import EXAMPLES

SCHEMA = json.loads(schema_text())
SPECS = {path.name: path.read_text(encoding="utf-8") for path in sorted(EXAMPLES.glob("*.yaml"))}
SPECS |= {platform: PLATFORMS[platform].starter() for platform in PLATFORMS}
EVERY_KEY = {
    "format": 1,
    "name": "all",
    "platform": "generic",
    "superframe": {"slots": 50, "slot_time": "1ms", "fragment_size": "9B", "reserved": [48]},
    "channels": [1, 6],
    "radio": {
        "phy": "802.11g",
        "bitrate": "6Mbit/s",
        "guard": "50us",
        "overhead": "28B",
        "loss": 0,
    },
    "interference": {"hops": 1, "range": 40, "radius": 1, "synchronised": True},
    "cells": [
        {"name": "a", "neighbours": ["b"], "position": [0, 1.5], "load": 2, "radios": 2},
        {"name": "b", "joins": ["a"], "description": "text", "x-own": 1},
    ],
    "stations": [
        {"name": "s", "cell": "a", "tuning": "fixed", "channel": 6, "mac": "02:00:00:00:00:01"},
        {"name": "t", "cells": ["a", "b"]},
        {"name": "u", "cells": "all", "count": 2},
    ],
    "flows": [
        {"name": "f", "station": "s", "direction": "uplink", "period": "10ms", "size": "64B"},
        {"name": "g", "cell": "b", "period": "9 slots", "spare": 1, "deadline": "8ms", "reward": 4},
        {"name": "h", "station": "u", "rate": "2kbit/s"},
        {"name": "i", "cell": "b", "period": "5ms", "release": "auto", "jitter": "1ms"},
        {"name": "j", "cell": "b", "period": "5ms", "after": ["i"], "processing": "1ms"},
        {"name": "k", "cell": "a", "period": "5ms", "reliability": 0.99, "watchdog": "20ms"},
    ],
    "options": {"admission": "dp", "epsilon": 0.1, "effort": 1, "targets": ["c"], "ignore": []},
}


def all_rules(rule):
    yield rule
    for part in filter(None, (*rule.properties.values(), rule.items, rule.include)):
        yield from all_rules(part)


def test_it_is_a_valid_schema_with_a_description_on_every_key():
    Draft7Validator.check_schema(SCHEMA)
    keys = [part for rule in all_rules(load_rules()) for part in rule.properties.values()]
    assert len(keys) > 40
    assert all(part.keywords["description"] for part in keys)
    assert SCHEMA["properties"]["platform"]["enum"] == list(PLATFORMS)


def test_the_published_file_is_what_fbc_prints():
    published = EXAMPLES.with_name("schemas") / "plant.schema.json"
    assert published.read_text(encoding="utf-8") == schema_text(), "run python docs/generate.py"


def test_mappings_and_lists_use_only_the_keywords_that_the_reader_applies():
    notes = {"$schema", "definitions", "title", "description", "examples", "type"}
    for rule in all_rules(load_rules()):
        if rule.properties:
            applied = {"properties", "required", "dependencies", "allOf", "patternProperties"}
            assert rule.keywords.keys() - notes - applied == {"additionalProperties"}
        elif rule.items:
            assert rule.keywords.keys() - notes <= {"items", "minItems", "maxItems", "pattern"}
            alone = rule.items.keywords.get("pattern") if rule.takes_one else None
            assert rule.keywords.get("pattern") in (None, "^all$" if rule.takes_all else alone)


@pytest.mark.parametrize("name", SPECS)
def test_it_accepts_the_examples_as_a_yaml_1_2_reader_sees_them(name):
    Draft7Validator(SCHEMA).validate(YAML(typ="safe", pure=True).load(SPECS[name]))


def damaged(node):
    """Copies of a document with one part removed, added or replaced."""
    if isinstance(node, dict):
        yield node | {"surplus": 1}
    for key in node if isinstance(node, dict) else range(len(node)):
        shorter = copy.copy(node)
        del shorter[key]
        yield shorter
        inner = damaged(node[key]) if isinstance(node[key], dict | list) else ()
        for value in (*inner, -1, 1.5, 1e13, "what", "x" * 65, True, [], {}):
            changed = copy.copy(node)
            changed[key] = value
            yield changed


def test_what_jsonschema_refuses_the_reader_refuses(folder):
    validator = Draft7Validator(SCHEMA)
    validator.validate(EVERY_KEY)
    folder.plant(json.dumps(EVERY_KEY))
    # The reader is much the quicker, so jsonschema is asked only about what that lets through.
    refused = 0
    for document in damaged(EVERY_KEY):
        try:
            folder.read(json.dumps(document))
        except InputError:
            refused += 1
        else:
            validator.validate(document)
    assert refused > 300
