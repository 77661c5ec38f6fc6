# Written by `make stub` from the .pxd files.

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from fzn_sched.engine.propagator import Propagator
from fzn_sched.engine.store import Store
from fzn_sched.globals.columns import ValuePropagator
from fzn_sched.globals.separation import Gaps
from fzn_sched.globals.sequence.neighbours import Neighbours
from fzn_sched.globals.trees import ThetaLambdaTree, ThetaTree
from fzn_sched.search.annealing.layout import Layout
from fzn_sched.search.annealing.roster import Roster
from fzn_sched.search.local.graph import Graph
from fzn_sched.search.local.shop import Shop

_T = TypeVar("_T")

class Pointer(Generic[_T]):
    def __getitem__(self, index: int) -> _T: ...
    def __setitem__(self, index: int, item: _T) -> None: ...
    def __add__(self, steps: int) -> Pointer[_T]: ...
    def __sub__(self, steps: int) -> Pointer[_T]: ...

class vector(Generic[_T]):
    def __getitem__(self, index: int) -> _T: ...
    def __setitem__(self, index: int, item: _T) -> None: ...
    def back(self) -> _T: ...
    def data(self) -> Pointer[_T]: ...
    def size(self) -> int: ...
    def empty(self) -> bool: ...
    def assign(self, count: int, item: _T) -> None: ...
    def clear(self) -> None: ...
    def pop_back(self) -> None: ...
    def push_back(self, item: _T) -> None: ...
    def resize(self, count: int) -> None: ...
    def swap(self, other: vector[_T]) -> None: ...

class Keyed:
    key: int
    item: int

def set_new_handler(handler: Callable[[], None]) -> None: ...
def natural_log(value: float) -> float: ...

@dataclass
class Entry:
    queue: int
    next: int
    pause: int
    skips: int
    cost: int
    waiting: bool
    redundant: bool
    owed: bool

@dataclass
class Queue:
    first: int
    last: int

QUEUES: int
MAX_PAUSE: int

@dataclass
class Verdict:
    conflict: int
    implied_from: int

MAX_DEPTH: int

@dataclass
class Record:
    kind: int
    cause: int
    end: int
    conclusion: Lit

INFERENCE: int
LEARNED: int
FIRST_REDUCTION: int
REDUCTION_STEP: int
EVENT_WORK: int
CONFLICT_WORK: int
MAX_SHARED_LBD: int
MAX_SHARED_SIZE: int

@dataclass
class Lit:
    view: int
    bound: int

@dataclass
class Affine:
    view: int
    offset: int

@dataclass
class Random:
    state: int

def lit(view: int, bound: int) -> Lit: ...
def as_lit(literal: tuple[int, int]) -> Lit: ...
def as_affine(term: tuple[int, int]) -> Affine: ...
def negated(a: Lit) -> Lit: ...
def no_more(term: Affine, value: int) -> Lit: ...
def no_less(term: Affine, value: int) -> Lit: ...
def floor_div(a: int, positive: int) -> int: ...
def ceil_div(a: int, positive: int) -> int: ...
def keyed(key: int, item: int) -> Keyed: ...
def sort_keyed(items: vector[Keyed]) -> None: ...
def resort_keyed(items: vector[Keyed]) -> None: ...
def forever() -> int: ...
def push_keyed(heap: vector[Keyed], entry: Keyed) -> None: ...
def pop_keyed(heap: vector[Keyed]) -> Keyed: ...
def random_bits(source: Random) -> int: ...
def random_below(source: Random, limit: int) -> int: ...

@dataclass
class Watch:
    threshold: int
    blocker: Lit
    nogood: int

@dataclass
class Buckets:
    low: int
    high: int
    first: int
    shift: int

HEADER: int
PERMANENT: int
DOOMED: int
CORE_LBD: int
MIDDLE_LBD: int
LITERALS_PER_BUCKET: int
MAX_BUCKETS: int

def push(by: Propagator, fact: Lit, hint: int) -> bool: ...
def conclude(by: Propagator, fact: Lit) -> bool: ...

@dataclass
class Event:
    bound: int
    old: int
    view: int
    previous: int
    cause: int
    hint: int
    level: int

@dataclass
class Mark:
    events: int
    notes: int

DECISION: int
GIVEN: int
CROSSED: int
STORED: int

def current_level(store: Store) -> int: ...
def holds(store: Store, a: Lit) -> bool: ...
def refuted(store: Store, a: Lit) -> bool: ...
def is_fixed(store: Store, view: int) -> bool: ...
def is_present(store: Store, view: int) -> bool: ...
def is_absent(store: Store, view: int) -> bool: ...
def highest(store: Store, term: Affine) -> int: ...
def lowest(store: Store, term: Affine) -> int: ...
def upper_at(store: Store, view: int, position: int) -> int: ...
def highest_at(store: Store, term: Affine, position: int) -> int: ...
def lowest_at(store: Store, term: Affine, position: int) -> int: ...
def held_at(store: Store, a: Lit, position: int) -> bool: ...
def event_of(store: Store, a: Lit) -> int: ...
def level_of(store: Store, a: Lit) -> int: ...
def because(store: Store, a: Lit) -> None: ...

@dataclass
class Edge:
    weight: int
    guard: Lit
    support: Lit
    source: int
    target: int
    delay: int
    refutable: bool

@dataclass
class Outgoing:
    weight: int
    guard: Lit
    target: int
    delay: int
    edge: int

@dataclass
class Chain:
    origin: int
    checkpoint: int
    length: int

SHORT_CYCLE: int
CUT_OFF: int

def was_live(owner: ValuePropagator, cell: int, position: int) -> bool: ...

@dataclass
class Free:
    est: int
    lct: int
    size: int
    free_size: int
    height: int
    fixed_before: int
    task: int
    present: bool
    best: int
    best_start: int
    best_end: int

@dataclass
class Step:
    start: int
    end: int
    height: int

FORWARD: int
BACKWARD: int
DEMAND: int
CAPACITY: int
MAX_HOPS: int
ON_VALUE: int
ON_ARGUMENT: int

def because_after(store: Store, term: Affine, time: int) -> None: ...

@dataclass
class Segment:
    first: int
    last: int
    offset: int
    slope: int

ENOUGH_WORK: int
NO_EXCESS: int

@dataclass
class Stretch:
    start: int
    end: int
    level: int
    slack: int
    window: int

RAISE_LIMIT: int
DELAY_WINDOW: int
DELAY_PART: int
NEED_PART: int
CAP_HEIGHT: int
MAX_RUNS: int

@dataclass
class Addend:
    coefficient: int
    view: int

UNMATCHED: int
RESULT_MOST: int
RESULT_LEAST: int
LEFT: int
RIGHT: int

def capped_product(a: int, b: int) -> int: ...

@dataclass
class Candidate:
    chosen: Lit
    term: Affine

APART: int
SHARED_START: int
SHARED_END: int
LATE_START: int
LATE_END: int
ALIGNS_START: int
ALIGNS_END: int

def gap_between(gaps: Gaps, first: int, second: int) -> int: ...

MAX_OPEN_FOR_BOUNDS: int
MAX_PAIRS_TO_TRY: int

def flipped(term: Affine, mirror: int) -> Affine: ...

@dataclass
class Charge:
    taken: Lit
    cost: int

MAX_KINDS_FOR_CUTS: int

@dataclass
class Reader:
    result: Affine
    first_cell: int
    first_value: int
    last_value: int

@dataclass
class Cell:
    term: Affine
    value: int

TO_NEXT: int
TO_PREVIOUS: int

def end_of(sequence: Neighbours, side: int, node: int) -> int: ...
def link_of(sequence: Neighbours, side: int, node: int) -> Affine: ...
def linked(sequence: Neighbours, side: int, node: int) -> int: ...
def because_linked(sequence: Neighbours, side: int, node: int) -> None: ...
def exceeds(store: Store, high: Affine, gap: int, low: Affine, blame: bool) -> bool: ...
def known(store: Store, fact: Lit, blame: bool) -> bool: ...

@dataclass
class Interval:
    start: Affine
    duration: Affine
    end: Affine
    presence: Lit

@dataclass
class Window:
    est: int
    ect: int
    lst: int
    lct: int
    size: int
    status: int
    leaf: int

ABSENT: int
OPTIONAL: int
PRESENT: int
BY_EST: int
BY_ECT: int
BY_LST: int
BY_LCT: int

@dataclass
class Node:
    total: int
    envelope: int

def empty_node() -> Node: ...
def envelope(tree: ThetaTree) -> int: ...
def gray_envelope(tree: ThetaLambdaTree) -> int: ...

@dataclass
class Atom:
    activity: float
    bound: int
    view: int
    place: int
    next_parked: int

IGNORED: int
HASHED: int
MAX_BOUND_ATOMS: int
MOVE_WORK: int
SORT_EVERY: int
WHEEL: int
REACHES: int

@dataclass
class Ban:
    first_offset: int
    last_offset: int
    first_is_end: bool
    last_is_end: bool

@dataclass
class Placing:
    start: int
    end: int

PATIENT_TRIES: int

@dataclass
class Site:
    capacity: int
    widest: int
    side: int
    first_cell: int
    single: bool

@dataclass
class Claim:
    amount: int
    station: int
    kind: int

@dataclass
class Way:
    least: int
    most: int
    release: int
    latest: int
    deadline: int
    mask: int
    price: float
    first_claim: int
    last_claim: int
    calendar: int
    family: int
    stretches: bool
    present: bool

@dataclass
class Wait:
    lag: int
    job: int
    their_way: int
    own_way: int
    from_end: bool
    to_end: bool

@dataclass
class Toll:
    since: int
    jump: float
    slope: float
    at_end: bool

@dataclass
class Sheet:
    first_way: int
    first_wait: int
    first_follower: int
    first_toll: int
    next_of_clan: int
    is_task: bool

MASK_BITS: int

def bit_of(station: int) -> int: ...
def claim_on(layout: Layout, way: int, station: int) -> int: ...

CHANGE_WAY: int
SHIFT: int
SHIFT_BLOCK: int
SHIFT_CHAIN: int
JOIN: int
EXCHANGE: int
EXCHANGE_CHAINS: int
EXCHANGE_BLOCKS: int
KINDS_OF_MOVE: int
LONGEST_CHAIN: int
LONGEST_BLOCK: int

@dataclass
class Slot:
    start: int
    end: int
    excess: int
    batch: int
    cost: float
    way: int

@dataclass
class Saved:
    slot: Slot
    job: int

@dataclass
class Totals:
    cost: float
    excess: float
    ends: float

CLEAN: int
STALE: int
MOVED: int
DRAGGED: int

def put(roster: Roster, job: int, place: int) -> None: ...
def mark(roster: Roster, job: int, state: int) -> None: ...
def neighbour(roster: Roster, place: int, station: int, step: int) -> int: ...

@dataclass
class Weights:
    excess: float
    ends: float

TREND_STEPS: int

def measure(totals: Totals, weights: Weights) -> float: ...

@dataclass
class Subject:
    term: Affine
    first: int
    last: int
    degree: int

@dataclass
class Choice:
    value: int
    equality: Lit

@dataclass
class Score:
    major: int
    minor: float

@dataclass
class Impact:
    size_before: int
    decisions: int
    total: float

INPUT_ORDER: int
FIRST_FAIL: int
ANTI_FIRST_FAIL: int
SMALLEST: int
LARGEST: int
OCCURRENCE: int
MOST_CONSTRAINED: int
MAX_REGRET: int
DOM_W_DEG: int
RANDOM_ORDER: int
SMALLEST_LARGEST: int
LARGEST_SMALLEST: int
IMPACT: int
INDOMAIN_MIN: int
INDOMAIN_MAX: int
INDOMAIN_MIDDLE: int
INDOMAIN_MEDIAN: int
INDOMAIN_RANDOM: int
INDOMAIN_SPLIT: int
INDOMAIN_REVERSE_SPLIT: int
INDOMAIN_SPLIT_RANDOM: int
INDOMAIN_INTERVAL: int
OUTDOMAIN_MIN: int
OUTDOMAIN_MAX: int
OUTDOMAIN_MEDIAN: int
OUTDOMAIN_RANDOM: int

def no_choice() -> Lit: ...
def give_up() -> Lit: ...
def resume(progress: vector[int], level: int) -> int: ...
def is_open(store: Store, view: int) -> bool: ...

@dataclass
class Fork:
    advised: Lit
    level: int
    discrepancies: int
    departed: bool

@dataclass
class Dilemma:
    literal: Lit
    if_true: float
    if_false: float

INITIAL_CUTS: int
MAX_CUTS: int
FAR: int

@dataclass
class Offer:
    time: int
    due: int
    link: Affine
    node: int

def no_offer() -> Offer: ...
def is_sooner(one: Offer, other: Offer) -> bool: ...

@dataclass
class Pairing:
    literal: Lit
    first: int
    second: int

@dataclass
class Lane:
    width: int
    free_from: int
    member: int

@dataclass
class Member:
    start: Affine
    duration: Affine
    end: Affine
    demand: Affine
    presence: Lit
    activity: int

@dataclass
class Change:
    time: Affine
    amount: int
    member: int

LOOK_AHEAD: int
LEAST_CUTS: int

@dataclass
class Fitness:
    makespan: int
    fingerprint: int

FIRST_SIZE: int
MUTATIONS: int
PATIENCE: int
MAX_LISTED_JOBS: int

@dataclass
class Link:
    lag: int
    job: int

def long_ago() -> int: ...
def ready_time(graph: Graph, job: int, ends: Pointer[int]) -> int: ...

@dataclass
class Use:
    amount: int
    resource: int

@dataclass
class Moment:
    time: int
    next: int

@dataclass
class Option:
    duration: int
    machine: int
    row: int
    column: int

def changeover(shop: Shop, first: int, second: int) -> int: ...
def free_after(shop: Shop, job: int, option: int) -> int: ...
def rest_before(shop: Shop, option: int, job: int) -> int: ...
def may_reach(shop: Shop, first: int, second: int) -> bool: ...

@dataclass
class Move:
    estimate: int
    growth: int
    job: int
    option: int
    previous: int
    first: int
    last: int

TABU_SLOTS: int
LEAST_TENURE: int
TENURE_CHOICES: int
MACHINE_TENURE: int
KIND_REACH: int

def slot(first: int, second: int) -> int: ...

@dataclass
class Flow:
    start: Affine
    end: Affine
    height: Affine
    presence: Lit
    level: int

@dataclass
class Pipe:
    length: int
    room: int
    head: int
    next: int

@dataclass
class Priced:
    x: Affine
    weight: int

@dataclass
class Corner:
    x: int
    y: int

SOLVE_BUDGET: int

def slope_of(left: Corner, right: Corner) -> float: ...
