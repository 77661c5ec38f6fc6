"""The Boolean builtins of FlatZinc, on 0 and 1.

A connective's result defaults to true, because its `_reif` and `_imp` forms put the control
in the result's place: `array_bool_and_imp(xs, control)`.
"""

from collections.abc import Sequence

from fzn_sched.check import integers


def bool_and(x: int, y: int, result: int = 1) -> bool:
    return (x and y) == result


def bool_or(x: int, y: int, result: int = 1) -> bool:
    return (x or y) == result


def bool_xor(x: int, y: int, result: int = 1) -> bool:
    return (x != y) == result


def array_bool_and(xs: Sequence[int], result: int = 1) -> bool:
    return all(xs) == result


def array_bool_or(xs: Sequence[int], result: int = 1) -> bool:
    return any(xs) == result


def array_bool_xor(xs: Sequence[int]) -> bool:
    return sum(xs) % 2 == 1


def bool_clause(positive: Sequence[int], negative: Sequence[int]) -> bool:
    return any(positive) or not all(negative)


bool2int = integers.int_eq
bool_eq = integers.int_eq
bool_not = integers.int_ne
bool_le = integers.int_le
bool_lt = integers.int_lt
bool_lin_eq = integers.int_lin_eq
bool_lin_le = integers.int_lin_le
array_bool_element = integers.array_int_element
array_var_bool_element = integers.array_int_element
array_var_bool_element_nonshifted = integers.array_int_element
