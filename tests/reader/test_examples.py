"""The examples and the starter specs do what their comments say."""

import pytest

import fbc
from fbc.platforms import PLATFORMS
from tests.reader.reading import EXAMPLES


@pytest.mark.parametrize("platform", PLATFORMS)
def test_a_starter_spec_has_no_warnings(folder, platform):
    build = fbc.check_spec(folder.write("plant.yaml", PLATFORMS[platform].starter()))
    assert list(build.diagnostics) == []


@pytest.mark.parametrize(
    ("name", "warnings"),
    [("paper", {"flow-rejected"}), ("tunnel", set()), ("hall", {"flow-rejected"})],
)
def test_the_plants_that_fit(name, warnings):
    assert {
        found.code for found in fbc.check_spec(EXAMPLES / f"{name}.yaml").diagnostics
    } == warnings


def test_the_plant_that_does_not():
    with pytest.raises(fbc.RefusedError) as caught:
        fbc.check_spec(EXAMPLES / "overloaded.yaml")
    (found,) = caught.value.diagnostics
    assert (found.code, found.data["cells"]) == ("c1-violation", ["filler", "capper"])
