"""Edits a plant or a schedule by name, and reads the verdict."""

from dataclasses import replace

from fbc.model.schedule import Grant
from fbc.verify import verify_schedule


def edit(whole, kind, name, /, **changes):
    entries = getattr(whole, kind)
    edited = tuple(replace(one, **changes) if one.name == name else one for one in entries)
    return replace(whole, **{kind: edited})


def regrant(schedule, cell, pair, /, **changes):
    """Changes the grant at a pair; with no changes, removes it."""
    (table,) = [table for table in schedule.cells if table.name == cell]
    assert pair in [grant[:2] for grant in table.grants]
    grants = [grant._replace(**changes) if grant[:2] == pair else grant for grant in table.grants]
    kept = tuple(grant for grant in grants if changes or grant[:2] != pair)
    return edit(schedule, "cells", cell, grants=kept)


def grant(schedule, cell, *fields):
    (table,) = [table for table in schedule.cells if table.name == cell]
    return edit(schedule, "cells", cell, grants=(*table.grants, Grant(*fields)))


def codes(plant, schedule):
    return {found.code for found in verify_schedule(plant, schedule)}
