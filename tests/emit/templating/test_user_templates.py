"""The user's own templates."""

import json
from importlib import resources
from pathlib import Path

import pytest

from fbc.emit import template_files
from fbc.model.diagnostics import InputError
from fbc.outdir import write_folder
from tests.emit.compilers import compile_with
from tests.emit.schedules import ALL_TARGETS, HOSTILE, KEYWORDS, drift, one_cell, press, render
from tests.fleets import road

EXAMPLE = Path(__file__).parents[3] / "examples/templates"


@pytest.fixture
def using(tmp_path):
    def using(templates, schedule=None, targets=ALL_TARGETS):
        for name, text in templates.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return render(schedule or drift(), targets, tmp_path)

    return using


def refusal(using, templates):
    with pytest.raises(InputError) as caught:
        using(templates)
    (error,) = caught.value.diagnostics
    return error


def test_a_moving_station_is_rendered_once(using):
    template = "{{ station.moves is defined }} {{ cell.name }} {{ table.flows | length }}"
    files = using({"station/id.j2": template}, road(), [])
    assert {path: text for path, text in files.items() if path.endswith("id")} == {
        "stations/truck/id": b"True b 2",
        "stations/cart/id": b"True c 1",
        "cells/d/stations/pump/id": b"False d 1",
    }


def test_templates_see_timing_and_chances_that_a_cells_own_file_lacks(using):
    templates = {
        "station/id.j2": "{{ table.has_timing }} {{ table.flows[0].timing.release }}",
        "cell/id.j2": "{{ cell.flows[1].miss_probability }} {{ 'loss' in cell.flows[0] }}",
    }
    files = using(templates, press(), ["json"])
    assert files["cells/press/stations/encoder/id"] == b"True 7"
    assert files["cells/press/stations/probe/id"] == b"False 0"
    assert files["cells/press/id"] == b"0.01 False"
    assert b"miss_probability" not in files["cells/press/schedule.json"]


def test_each_scope_is_rendered_in_its_places(using):
    files = using(
        {
            "plant/doc/cells.txt.j2": "{{ plant.cells | map(attribute='name') | join(' ') }}",
            "cell/ip.j2": "{{ cell['x-ip'] | default('none') }} {{ cell.description is defined }}",
            "station/id.j2": "{% include 'parts/id.txt' %} in {{ cell.name }} of {{ plant.name }}",
            "node/id.j2": "{{ node.local_id }}",
            "parts/id.txt": "{{ station.mac | c_bytes }}",
            "cell/README.md": "not a template",
            "cell/.ip.j2.swp": "an editor's",
        }
    )
    added = {path: files[path].decode() for path in files.keys() - render(drift(), ALL_TARGETS)}
    assert len(added) == 1 + 2 + 3 + 5
    assert added["doc/cells.txt"] == "portal Süd"
    assert (added["cells/portal/ip"], added["cells/Sud-1f/ip"]) == ("10.0.0.1 True", "none False")
    assert added["cells/portal/stations/fan/id"].endswith("0x00, 0x02} in portal of north-drift")
    assert added["cells/portal/rtwifi/ch6/stations/loader/id"] == "1"


def test_plant_and_cell_have_the_fields_of_their_files(using):
    files = using({"plant/p.j2": "{{ plant | tojson }}", "cell/c.j2": "{{ cell | json }}\n"})
    assert json.loads(files["p"]) == json.loads(files["schedule.json"])
    assert files["cells/Sud-1f/c"] == files["cells/Sud-1f/schedule.json"]


def test_a_built_in_name_replaces_the_built_in(using):
    names = ["plant/report.html", "cell/fbc_schedule.h", "cell/schedule.json"]
    names += ["station/fbc_station.h", "node/rt-wifi-local.h", "node/rt-wifi-sched.h"]
    files = using({f"{name}.j2": "mine" for name in names})
    assert files.keys() == render(drift(), ALL_TARGETS).keys()
    assert [path for path, data in files.items() if data != b"mine"] == ["schedule.json"]


def test_a_copy_of_a_built_in_is_a_working_start(using):
    root = resources.files("fbc.templates")
    copies = {
        f"{path.parent.name}/{path.name}": path.read_bytes()
        for target in ("c", "rtwifi")
        for path in Path(str(root / target)).glob("*/*.j2")
    }
    assert len(copies) == 4
    assert using(copies) == render(drift(), ALL_TARGETS)


def test_the_top_level_schedule_may_gain_fields(using):
    files = using({"plant/schedule.json.j2": "{{ dict(plant, site='north') | tojson }}"})
    assert json.loads(files["schedule.json"])["site"] == "north"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("{}", "`plant.format`"),
        ("hello", "not valid JSON"),
        ("{{ dict(plant, format=true) | json }}", "`plant.format`"),
        ("""{{ plant | json | replace('"slot": 4', '"slot": 7') }}""", "cells[0].grants[5].slot"),
    ],
)
def test_the_top_level_schedule_must_stay_true(text, words, using):
    error = refusal(using, {"plant/schedule.json.j2": text})
    assert error.code == "template-alters-schedule"
    assert words in error.message


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("{{ cel.name }}", "did you mean `cell`"),
        ("{{ cell.nmae }}", "did you mean `name`"),
        ("{{ station.name }}", "`station` is not defined"),
        ("{{ cell['x-ip'] }}", "(for cell Süd)"),
        ("{{ cell.nmae | c_string }}", "no field `nmae`"),
        ("{{ cell.nmae | json }}", "no field `nmae`"),
        ("{{ cell.nmae | tojson }}", "no field `nmae`"),
        ("{{ [cell.nmae] }}", "no field `nmae`"),
        ("{{ table.crc }}", "did you mean `crc32`"),
        ("{% if %}", "cannot be parsed"),
        ("{{ 1 | nonesuch }}", "nonesuch"),
        ("{{ 1 // 0 }}", "by zero"),
        ("{{ cell.__class__.__mro__ }}", "sandbox"),
        ("{{ cycler.__init__.__globals__ }}", "sandbox"),
        ("{{ plant.cells.pop() }}", "sandbox"),
        ("{{ cell.update(name='x') }}", "sandbox"),
        ("{{ 'x' * 10**12 }}", "too large"),
        ("{{ 9 ** (9 ** 9) }}", "too large"),
        ("{% include '../secret' %}", "no template `../secret`"),
        ("{% include 'cell/x.j2' %}", "without end"),
        ("{{ [1, 2] | random }}", "random"),
        ("{{ cell.flows | map(attribute='name') }}", "| list"),
        ("{{ cell.keys }}", "function"),
    ],
)
def test_an_error_gives_the_templates_line(line, words, using, tmp_path):
    error = refusal(using, {"cell/x.j2": f"first\n{{# second #}}\n{line}\nlast\n"})
    assert (error.position.source.path, error.position.line) == (str(tmp_path / "cell/x.j2"), 3)
    assert words in f"{error.message} {error.hint}"


def test_an_error_in_an_included_file_points_there(using):
    macros = "{% macro show(it) %}\n  {{ it.nope }}\n{% endmacro %}"
    error = refusal(
        using, {"m.j2": macros, "plant/x.j2": "{% import 'm.j2' as m %}{{ m.show(plant) }}"}
    )
    assert error.position.source.path.endswith("m.j2")
    assert error.position[1:4] == (2, 9, 4)


@pytest.mark.parametrize(
    "name",
    ["plant/cells.j2", "plant/Report.html.j2", "plant/schedule.json/x.j2", "cell/aux.h.j2", "x.j2"],
)
def test_output_without_a_place_of_its_own_is_refused(name, using):
    assert refusal(using, {name: "x"}).code == "template-misplaced"


def test_markup_is_escaped_and_other_text_is_not(using):
    text = "{{ plant.flows[0].name }}"
    files = using({"plant/a.html.j2": text, "plant/a.txt.j2": text}, one_cell(["<b>{{ 7*7 }}"]), [])
    assert (files["a.html"], files["a.txt"]) == (b"&lt;b&gt;{{ 7*7 }}", b"<b>{{ 7*7 }}")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_template_saved_on_windows_gives_utf8_with_lf(encoding, using):
    assert using({"plant/a.j2": "µ\r\nb\r\n".encode(encoding)})["a"] == "µ\nb\n".encode()


def test_the_c_filters_keep_text_as_text(using, tmp_path):
    text = (
        "{% for flow in plant.flows %}\n"
        "/* {{ flow.name | c_comment }} */ // {{ flow.name | c_comment }}\n"
        "{% set id = 'n%d_%s' % (loop.index, flow.name | c_identifier) %}\n"
        "const char *{{ id }} = {{ flow.name | c_string }};\n"
        "{% endfor %}\n"
    )
    write_folder(tmp_path / "out", using({"plant/a.c.j2": text}, one_cell(HOSTILE + KEYWORDS), []))
    compile_with("gcc", "c99", "-fsyntax-only", tmp_path / "out/a.c")


def test_the_example_compiles(tmp_path):
    assert template_files(EXAMPLE) == [EXAMPLE / "cell/flow_budgets.h.j2"]
    write_folder(tmp_path, render(drift(), ["c"], EXAMPLE))
    (tmp_path / "main.c").write_text(
        '#include "flow_budgets.h"\n'
        "#define ADD(index, name, backlog) + backlog\n"
        "typedef char sums_to_four[0 FOR_EACH_FLOW(ADD) == 4 ? 1 : -1];\n"
    )
    compile_with("gcc", "c99", "-fsyntax-only", f"-I{tmp_path}/cells/portal", tmp_path / "main.c")


@pytest.mark.parametrize("folder", ["cells", "Cell"])
def test_a_template_in_a_misnamed_folder_does_not_vanish(folder, using):
    error = refusal(using, {"plant/a.j2": "", f"{folder}/b.j2": ""})
    assert (error.code, error.hint) == ("template-misplaced", "rename the folder `cell`")
