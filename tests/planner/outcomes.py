"""What an exact program must answer, given the best reward that brute force finds."""


def assert_exact(outcome, earned, best, beat=None):
    """`earned` is the reward of the program's solution. It and `best` are None if there is none."""
    if beat is not None and (best is None or best <= beat):
        expected = False, beat, None
    else:
        expected = best is None, best, best
    found = outcome.infeasible, outcome.bound, earned
    assert found == expected, f"(infeasible, bound, earned) is {found}, and should be {expected}"


def rewards_to_beat(best):
    """Those on either side of the line between finding a solution and proving a bound."""
    return [best - 1, best] if best else [0]
