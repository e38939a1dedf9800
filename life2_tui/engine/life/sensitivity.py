"""How a life answers to one of its inputs."""

import math
from collections.abc import Callable

from life2_tui.base.errors import InputError, passing_over_bad_input

Life = Callable[[float], float]

_STEP = 1.01
_REACH = 40  # doublings and halvings in the search for a target


def elasticity(life: Life, value: float) -> float | None:
    """d ln life / d ln input, from 1% either way, or one way where the other is not allowed.

    None where the input is 0, or the life is 0 or unlimited.
    """
    points = []
    for factor in (1 / _STEP, 1.0, _STEP):
        with passing_over_bad_input():
            years = life(value * factor)
            if value and 0 < years < math.inf:
                points.append((math.log(factor), math.log(years)))
    if len(points) < 2:
        return None
    return (points[-1][1] - points[0][1]) / (points[-1][0] - points[0][0])


def largest_factor(life: Life, target: float, start: float = 1.0) -> float:
    """The largest factor on the load at which a falling `life` still reaches `target`."""
    low = high = start
    for _ in range(_REACH):
        if life(low) < target:
            low, high = low / 2, low
        elif life(high) >= target:
            low, high = high, high * 2
        else:
            break
    else:
        raise InputError(
            f"no factor from {start / 2**_REACH:.0e} to {start * 2**_REACH:.0e} gives {target:g} "
            "years"
        )
    # Halving, not interpolation: a cut-off or a threshold makes the life jump.
    while high / low > 1 + 1e-7:
        middle = math.sqrt(low * high)
        low, high = (middle, high) if life(middle) >= target else (low, middle)
    return low
