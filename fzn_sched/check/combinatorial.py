"""The other predicates of `mznlib/`. `first` is the least index of the array in the model."""

from collections.abc import Sequence
from itertools import combinations

from fzn_sched.flatzinc.model import IntSet


def fzn_sched_all_different(values: Sequence[int]) -> bool:
    return len(set(values)) == len(values)


def fzn_sched_table(values: Sequence[int], cells: Sequence[int]) -> bool:
    columns = (cells[place :: len(values)] for place in range(len(values)))
    return tuple(values) in zip(*columns, strict=True)


def fzn_sched_regular(
    word: Sequence[int],
    states: int,
    symbols: int,
    transitions: Sequence[int],
    start: int,
    accepting: IntSet,
) -> bool:
    state = start
    for symbol in word:
        if not 1 <= symbol <= symbols:
            return False
        state = transitions[(state - 1) * symbols + symbol - 1]
        if not 1 <= state <= states:
            return False
    return state in accepting


def fzn_sched_inverse(
    forward: Sequence[int], forward_first: int, backward: Sequence[int], backward_first: int
) -> bool:
    pairs = set(enumerate(forward, forward_first))
    return pairs == {(source, image) for image, source in enumerate(backward, backward_first)}


def fzn_sched_subcircuit(successors: Sequence[int], first: int) -> bool:
    if sorted(successors) != list(range(first, first + len(successors))):
        return False
    unvisited = {node for node, after in enumerate(successors, first) if node != after}
    node = min(unvisited, default=first)
    while node in unvisited:
        unvisited.remove(node)
        node = successors[node - first]
    return not unvisited


def fzn_sched_circuit(successors: Sequence[int], first: int) -> bool:
    """As in MiniZinc, a single node is no circuit."""
    moves = all(node != after for node, after in enumerate(successors, first))
    return moves and fzn_sched_subcircuit(successors, first)


def fzn_sched_diffn(
    xs: Sequence[int], ys: Sequence[int], widths: Sequence[int], heights: Sequence[int]
) -> bool:
    return _apart(list(zip(xs, ys, widths, heights, strict=True)))


def fzn_sched_diffn_nonstrict(
    xs: Sequence[int], ys: Sequence[int], widths: Sequence[int], heights: Sequence[int]
) -> bool:
    boxes = zip(xs, ys, widths, heights, strict=True)
    return _apart([(x, y, width, height) for x, y, width, height in boxes if width and height])


def _apart(boxes: list[tuple[int, int, int, int]]) -> bool:
    return all(
        x + width <= u or u + other_width <= x or y + height <= v or v + other_height <= y
        for (x, y, width, height), (u, v, other_width, other_height) in combinations(boxes, 2)
    )
