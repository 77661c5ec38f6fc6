"""The integer builtins of FlatZinc. A call whose result is undefined does not hold."""

from collections.abc import Sequence

from fzn_sched.flatzinc.model import IntSet


def int_eq(x: int, y: int) -> bool:
    return x == y


def int_ne(x: int, y: int) -> bool:
    return x != y


def int_le(x: int, y: int) -> bool:
    return x <= y


def int_lt(x: int, y: int) -> bool:
    return x < y


def set_in(x: int, members: IntSet) -> bool:
    return x in members


def int_lin_eq(weights: Sequence[int], xs: Sequence[int], total: int) -> bool:
    return _weighted_sum(weights, xs) == total


def int_lin_ne(weights: Sequence[int], xs: Sequence[int], total: int) -> bool:
    return _weighted_sum(weights, xs) != total


def int_lin_le(weights: Sequence[int], xs: Sequence[int], limit: int) -> bool:
    return _weighted_sum(weights, xs) <= limit


def int_abs(x: int, result: int) -> bool:
    return abs(x) == result


def int_plus(x: int, y: int, result: int) -> bool:
    return x + y == result


def int_times(x: int, y: int, result: int) -> bool:
    return x * y == result


def int_div(x: int, y: int, result: int) -> bool:
    return y != 0 and _quotient_toward_zero(x, y) == result


def int_mod(x: int, y: int, result: int) -> bool:
    return y != 0 and x - y * _quotient_toward_zero(x, y) == result


def int_pow(base: int, exponent: int, result: int) -> bool:
    """A negative exponent gives `1 div pow(base, -exponent)`, and `pow(0, 0)` is 1."""
    if exponent == 0:
        return result == 1
    if base == 0:
        return exponent > 0 and result == 0
    if abs(base) == 1:
        return result == (base if exponent % 2 else 1)
    if exponent < 0:
        return result == 0
    # The power has more bits than its exponent, so a huge one is refused without computing it.
    return exponent < result.bit_length() and bool(base**exponent == result)


def int_min(x: int, y: int, result: int) -> bool:
    return min(x, y) == result


def int_max(x: int, y: int, result: int) -> bool:
    return max(x, y) == result


def array_int_minimum(result: int, xs: Sequence[int]) -> bool:
    return len(xs) > 0 and min(xs) == result


def array_int_maximum(result: int, xs: Sequence[int]) -> bool:
    return len(xs) > 0 and max(xs) == result


def array_int_element(index: int, xs: Sequence[int], result: int) -> bool:
    return 1 <= index <= len(xs) and xs[index - 1] == result


int_pow_fixed = int_pow
array_var_int_element = array_int_element
# Every FlatZinc array starts at 1.
array_var_int_element_nonshifted = array_int_element


def _weighted_sum(weights: Sequence[int], xs: Sequence[int]) -> int:
    total = 0
    for weight, x in zip(weights, xs, strict=True):
        total += weight * x
    return total


def _quotient_toward_zero(x: int, y: int) -> int:
    size = abs(x) // abs(y)
    return size if (x < 0) == (y < 0) else -size
