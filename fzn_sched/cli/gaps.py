"""How far a solution is from the bound. Negating both, as for a maximum, changes nothing."""

from collections.abc import Callable
from fractions import Fraction


def gap_rule(relative: float, absolute: int) -> Callable[[int, int], bool]:
    """Whether an objective is within either gap of a bound."""
    # By way of its digits, so that 0.3 is three tenths and not a little less.
    share = Fraction(str(relative))

    def is_within(objective: int, bound: int) -> bool:
        gap = abs(objective - bound)
        return gap <= absolute or gap <= share * abs(objective)

    return is_within


def gap_text(objective: int, bound: int) -> str:
    if objective == bound:
        return "0%"
    if objective == 0:
        return "infinite"
    percent = 100 * abs(objective - bound) / abs(objective)
    return "<0.01%" if percent < 0.01 else f"{percent:.2f}%" if percent < 1000 else ">1000%"
