"""Times whole commands; and the planner, with the verifier to pass whatever it makes."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from typing import NamedTuple

from fbc.model.diagnostics import FbcError
from fbc.model.schedule import Schedule
from fbc.model.wording import reward_text
from fbc.planner import Trace, plan
from fbc.planner.search.trace import Step
from fbc.verify import verify_schedule

# A child inherits its parent's peak memory, so a small go-between starts each command.
GO_BETWEEN = """
import resource, subprocess, sys
done = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(done.returncode, used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


class Usage(NamedTuple):
    seconds: float
    """Of the processor, in the program and in the kernel."""
    megabytes: float


def python(*arguments, exit_code=0):
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    command = [sys.executable, "-c", GO_BETWEEN, sys.executable, *map(str, arguments)]
    code, seconds, kilobytes = subprocess.check_output(command, env=environment).split()
    assert int(code) == exit_code, arguments
    return Usage(float(seconds), int(kilobytes) / 1000)


class Run(NamedTuple):
    seconds: float
    exit_code: int
    schedule: Schedule | None = None
    steps: Sequence[Step] = ()

    @property
    def earnings(self):
        """Reward, bound, the one as a share of the other, and time."""
        reward, bound = self.schedule.admission.reward, self.schedule.admission.bound
        share = "proved optimal" if reward == bound else f"{reward * 10_000 // bound / 100:.2f}%"
        return reward_text(reward), reward_text(bound), share, f"{self.seconds:.2f} s"


def run(plant, baseline=None):
    start, steps = time.perf_counter(), []
    try:
        schedule, _ = plan(plant, baseline, Trace(log=steps.append))
    except FbcError as error:
        return Run(time.perf_counter() - start, error.exit_code, None, steps)
    seconds = time.perf_counter() - start
    assert not verify_schedule(plant, schedule)
    return Run(seconds, 0, schedule, steps)


def slowest(runs):
    return f"{max(r.seconds for r in runs):.2f} s"
