"""fbc, installed outside the checkout, writes what the checkout writes."""

import shutil
import sys
import venv

import pytest

import fbc
from tests.cli.running import EXAMPLES, ROOT, contents
from tests.integration.workshop import shell


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_fbc_compiles_the_tunnel(tmp_path, published, offline, source):
    project, commit = published
    if source == "wheel":
        # This makes the source archive first, and the wheel from that.
        copy = shutil.copytree(project, tmp_path / "project")
        shell(sys.executable, "-m", "build", "--no-isolation", cwd=copy)
        (package,) = (copy / "dist").glob("*.whl")
    else:
        package = f"git+{project.as_uri()}@{commit}"
    venv.create(tmp_path / "venv", symlinks=True)
    python = tmp_path / "venv/bin/python"
    shell(
        sys.executable, "-m", "pip", "--python", python, "install", package, cwd=tmp_path, **offline
    )

    spec = EXAMPLES / "tunnel.yaml"
    shell(tmp_path / "venv/bin/fbc", "compile", spec, "-o", "installed", cwd=tmp_path, **offline)
    home = shell(python, "-c", "import fbc; print(fbc.__file__)", cwd=tmp_path, **offline)
    assert home.startswith(str(tmp_path / "venv"))
    fbc.compile_spec(spec, tmp_path / "checkout")
    assert contents(tmp_path / "installed") == contents(tmp_path / "checkout")
    assert any(path.endswith("ap/rt-wifi-sched.h") for path in contents(tmp_path / "installed"))

    # Earlier releases' templates are part of the package too.
    check = ["check", "plant.yaml", "--against", "tables"]
    shell(tmp_path / "venv/bin/fbc", *check, cwd=ROOT / "tests/formats/repos/1", **offline)
