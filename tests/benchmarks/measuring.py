"""Times the planner, and has the verifier pass whatever it makes."""

import time
from collections.abc import Sequence
from typing import NamedTuple

from fbc.model.diagnostics import FbcError
from fbc.model.schedule import Schedule
from fbc.model.wording import reward_text
from fbc.planner import Trace, plan
from fbc.planner.search.trace import Step
from fbc.verify import verify_schedule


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
