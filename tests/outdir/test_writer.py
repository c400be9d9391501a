"""The writer, under real kills, size limits, links and rival processes."""

import errno
import hashlib
import itertools
import os
import signal
import subprocess
import tempfile

import pytest

from fbc.model.diagnostics import InputError
from fbc.outdir import compare_folder, write_file, write_folder
from tests.tools import require

fcntl = pytest.importorskip("fcntl")
from tests.outdir.faulty_writer import (  # noqa: E402
    exit_code,
    in_child,
    version,
    with_size_limit,
    write_with_fault,
)

OLD, NEW = version(1), version(2)
MANIFEST = ".fbc-manifest"


def contents(folder):
    """Every file's bytes, and None for every folder."""
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() if path.is_file() else None
        for path in folder.rglob("*")
    }


def times(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


def fresh(files, folder):
    write_folder(folder, files)
    for path in times(folder):
        os.utime(path, ns=(10**18, 10**18))
    return folder


@pytest.fixture
def out(tmp_path):
    return fresh(OLD, tmp_path / "out")


@pytest.fixture
def outside(tmp_path):
    return fresh({"table.h": OLD["cells/1/table.h"]}, tmp_path / "outside")


def test_the_folder_holds_the_files_and_a_manifest_that_sha256sum_reads(out):
    assert {path for path, data in contents(out).items() if data} == {*OLD, MANIFEST}
    subprocess.run([require("sha256sum"), "--quiet", "-c", MANIFEST], cwd=out, check=True)


def test_unchanged_files_keep_their_times(out):
    before = times(out)
    assert write_folder(out, OLD).up_to_date
    assert times(out) == before
    write_folder(out, NEW)
    assert [path.name for path, time in times(out).items() if time == 10**18] == ["same.h"]


def test_stale_files_go_and_the_users_stay(out, tmp_path):
    (out / "notes.txt").write_text("mine")
    (out / "empty").mkdir()
    write_folder(out, NEW)
    assert contents(out) == contents(fresh(NEW, tmp_path / "new")) | {
        "notes.txt": b"mine",
        "empty": None,
    }

    (out / "cells/2/main.c").write_text("mine")
    write_folder(out, OLD)
    assert contents(out / "cells/2") == {"main.c": b"mine"}


def test_a_stale_file_that_somebody_edited_stays(out):
    (out / "cells/1/table.h").write_text("my work")
    assert write_folder(out, NEW).disowned == ("cells/1/table.h",)
    assert (out / "cells/1/table.h").read_text() == "my work"
    assert compare_folder(out, NEW).up_to_date


def test_a_file_may_become_a_folder_and_a_folder_a_file(tmp_path):
    for files in ({"x": b"1"}, {"x/y/z": b"2"}, {"x": b"3"}):
        write_folder(tmp_path, files)
        assert compare_folder(tmp_path, files).up_to_date


def test_comparing_tells_each_kind_of_difference_and_writes_nothing(out):
    (out / "cells/a/same.h").write_bytes(b"same\r\n")
    (out / "cells/b/table.h").write_text("edited")
    before = contents(out), times(out)
    found = compare_folder(out, NEW)

    assert found.stale == ("cells/a/same.h", "cells/a/table.h", "cells/b/table.h", "schedule.json")
    assert (found.missing, found.left_over) == (("cells/2/table.h",), ("cells/1/table.h",))
    assert (found.edited, found.crlf) == (("cells/b/table.h",), ("cells/a/same.h",))
    assert ".gitattributes" in found.hint
    assert (contents(out), times(out)) == before


def test_comparing_with_no_folder_or_no_manifest(out, tmp_path):
    assert compare_folder(tmp_path / "absent", OLD).missing == tuple(sorted(OLD))
    assert not (tmp_path / "absent").exists()
    (out / MANIFEST).unlink()
    assert compare_folder(out, OLD).missing == (MANIFEST,)


def test_a_checkout_with_crlf_is_still_known_as_ours(out, tmp_path):
    for path in times(out):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert not write_folder(out, NEW).edited
    assert contents(out) == contents(fresh(NEW, tmp_path / "new"))


@pytest.mark.parametrize(
    "path", ["../x", "a/../../x", "{}/x", "a\\x", "C:x", "a//x", "aux.h", MANIFEST]
)
def test_no_name_leads_outside(path, tmp_path):
    with pytest.raises(InputError, match="portable"):
        write_folder(tmp_path / "out", {path.format(tmp_path): b"x"})
    assert contents(tmp_path) == {}


def test_no_manifest_deletes_what_is_not_ours(out, outside):
    (out / "link").symlink_to(outside)
    (out / "mine").write_text("mine")
    digest = hashlib.sha256(OLD["cells/1/table.h"]).hexdigest()
    paths = [
        "../outside/table.h",
        outside / "table.h",
        "link/table.h",
        "link",
        "mine",
        "cells",
        ".",
    ]
    (out / MANIFEST).write_bytes("".join(f"{digest}  {p}\n" for p in paths).encode() + b"\xff\0")
    before = contents(outside)
    write_folder(out, NEW)
    assert contents(outside) == before
    assert (out / "link").is_symlink()
    assert (out / "mine").exists()


def test_a_linked_folder_in_the_way_is_refused(out, outside, tmp_path):
    (out / "cells/2").symlink_to(outside)
    before = contents(tmp_path)
    with pytest.raises(InputError, match="cells/2 is a link"):
        write_folder(out, NEW)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("path", ["cells/a/table.h", "schedule.json", MANIFEST, ".fbc-staging"])
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_a_linked_file_is_replaced_and_not_written_through(path, link, out, outside):
    (out / path).unlink(missing_ok=True)
    link(outside / "table.h", out / path)
    before = contents(outside)
    write_folder(out, NEW)
    assert contents(outside) == before
    assert compare_folder(out, NEW).up_to_date


def test_the_output_folder_may_itself_be_a_link(out, tmp_path):
    (tmp_path / "link").symlink_to(out)
    write_folder(tmp_path / "link", NEW)
    assert compare_folder(out, NEW).up_to_date


def test_things_in_the_way_give_clear_errors(out):
    with pytest.raises(InputError, match="cannot write"):
        write_folder(out / "schedule.json", NEW)
    with pytest.raises(InputError, match="cannot read"):
        compare_folder(out / "schedule.json", NEW)
    (out / "cells/2/table.h").mkdir(parents=True)
    with pytest.raises(InputError, match="is a folder"):
        write_folder(out, NEW)


def test_a_full_disk_leaves_things_as_they_were(out, tmp_path):
    before = contents(tmp_path), times(tmp_path)
    assert with_size_limit(500, lambda: write_folder(out, NEW)) == 2
    assert with_size_limit(500, lambda: write_folder(tmp_path / "a/b", NEW)) == 2
    assert with_size_limit(500, lambda: write_file(out / "schedule.json", b"x" * 999)) == 2
    assert with_size_limit(500, lambda: write_file(tmp_path / "a/b", b"x" * 999)) == 2
    assert (contents(tmp_path), times(tmp_path)) == before


def test_after_a_kill_at_any_step_nothing_is_mixed_and_the_next_run_mends_it(tmp_path):
    third = contents(fresh(version(3), tmp_path / "third"))
    seen = set()
    for step in itertools.count():
        out = fresh(OLD, tmp_path / str(step))
        code = write_with_fault(out, NEW, step, lambda: os.kill(os.getpid(), signal.SIGKILL))
        if code == 0:
            break
        assert code == -signal.SIGKILL
        present = {p: data for p, data in contents(out).items() if data and not p.startswith(".")}
        believed = version(int(present["schedule.json"]))
        assert present.items() <= believed.items()
        assert present == believed or not compare_folder(out, believed).up_to_date
        seen.add((believed == NEW, present == believed))

        write_folder(out, version(3))
        assert contents(out) == third
    assert len(seen) == 4


def refuse():
    raise OSError(errno.EIO, "Input/output error")


@pytest.mark.parametrize(
    ("fault", "status"), [(refuse, 2), (lambda: signal.raise_signal(signal.SIGINT), 130)]
)
def test_an_error_or_ctrl_c_at_any_step_is_taken_back(fault, status, tmp_path):
    taken_back = 0
    for step in itertools.count():
        out = fresh(OLD, tmp_path / str(step))
        before = contents(out), times(out)
        code = write_with_fault(out, NEW, step, fault)
        if code == 0:
            break
        if (contents(out), times(out)) == before:
            assert code == status
            taken_back += 1
        else:
            assert code != 2
            assert NEW.items() <= contents(out).items()
    assert taken_back > 10


def cannot_lock_folders(descriptor, operation, flock=fcntl.flock):
    if os.path.isdir(descriptor):  # noqa: PTH112
        raise OSError(errno.EBADF, "as on NFS")
    flock(descriptor, operation)


@pytest.mark.parametrize("flock", [fcntl.flock, cannot_lock_folders])
def test_rival_runs_take_turns(flock, tmp_path, monkeypatch):
    monkeypatch.setattr(fcntl, "flock", flock)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    out = tmp_path / "out"

    def write_often(number):
        for _ in range(15):
            write_folder(out, version(number))
            assert ".fbc-staging" not in compare_folder(out, version(number)).left_over

    rivals = [in_child(lambda number=number: write_often(number)) for number in range(4)]
    assert [exit_code(rival) for rival in rivals] == [0] * 4
    winner = version(int((out / "schedule.json").read_text()))
    assert contents(out) == contents(fresh(winner, tmp_path / "alone"))


def test_a_single_file_is_replaced_only_when_it_differs(out):
    write_file(out / "schedule.json", OLD["schedule.json"])
    assert (out / "schedule.json").stat().st_mtime_ns == 10**18
    write_file(out / "new/report.html", b"new")
    assert contents(out / "new") == {"report.html": b"new"}
    with pytest.raises(InputError, match="cannot write"):
        write_file(out / "new", b"new")
