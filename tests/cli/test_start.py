import subprocess
import sys


def test_a_compile_starts_without_the_libraries_that_few_plants_need():
    program = "import sys, fbc.cli, fbc.api.compile, fbc.api.check; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "fbc.planner" in loaded
    assert not {"networkx", "highspy"}.intersection(loaded)
