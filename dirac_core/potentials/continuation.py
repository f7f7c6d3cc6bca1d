"""A problem's functions at every r > 0, although they may fail where no level lives, and their sum.

The solver looks from far inside a nucleus to far beyond any level, where 0/0 and overflow are
common. There a function is continued from where it works. Each such `UnusableRange` is recorded, so
that a level which does reach one can be refused.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from ..cache import cached
from .cancellation import PROBE_STEP, InnerCubic, past_cancellation
from .functions import HUGE, Function, fault_at, identity, probe, refusal, sample
from .tables import Tabulated

SCALAR = ("scalar_potential", "scalar_formula")  # the settings that add to S

_PROBES = np.exp(np.arange(-69.9, 40, PROBE_STEP))  # none is a round number, where a jump may be
_IS_USUAL = (_PROBES > 1e-6) & (_PROBES < 1e4)  # from inside a nucleus to a Rydberg state
_DIED_AWAY = 1e-14  # of r²·|V|, which must be of order 1 to bind a level
_OUTWARD = _PROBES[(_PROBES > 1e-6) & (_PROBES < 1e12)]  # far enough to show where V is heading
_SECTIONS = np.linspace(0, 1, 17)
_ROUNDS = 8  # of dividing by 16: from the probes' spacing down to ten digits
_STEEPEST_POWER = 2.0  # of r in a continuation: one as steep as exp(r) would overflow in its turn
_CUT_SHORT_POWER = -3  # faster than 1/r², so that the tail adds no infinite series of levels


@dataclass(frozen=True)
class UnusableRange:
    """Radii at which a function gives no usable value."""

    name: str
    fault: str  # what the function does there
    edge: float
    is_outer: bool  # it runs from the edge to infinity, or else to 0
    value: float  # at the edge
    is_infinite: bool
    cure: str

    @property
    def is_huge(self) -> bool:
        """Whether the function has grown to HUGE by degrees."""
        return abs(self.value) > HUGE / 1000

    def __str__(self) -> str:
        side = "beyond" if self.is_outer else "inside"
        return f"{self.name} {self.fault} {side} r = {self.edge:.4g} bohr"


@dataclass(frozen=True, eq=False)
class Continued:
    """A function where it works, and its continuation inside and beyond."""

    name: str
    function: Function
    inner: InnerCubic | None = None
    end: float = math.inf  # beyond, the function goes on as last_value·(r/end)^power
    last_value: float = 0.0
    power: float = 0.0
    unusable: tuple[UnusableRange, ...] = ()
    runs_to: float = 0.0  # its value far away, if it is still growing in size there
    cut_short: "Continued | None" = None  # then the same, but dying away from where that starts

    def __call__(self, r: Floats) -> Floats:
        if self.inner is None and self.end == math.inf:
            return sample(self.name, self.function, r)
        values, is_own = np.empty(r.shape), r <= self.end
        values[~is_own] = self.last_value * (r[~is_own] / self.end) ** self.power
        if self.inner is not None:
            is_inner = r < self.inner.radius
            values[is_inner], is_own = self.inner(r[is_inner]), is_own & ~is_inner
        values[is_own] = sample(self.name, self.function, r[is_own])
        return values


def _unusable_range(name: str, function: Function, good: float, bad: float) -> UnusableRange:
    """The unusable range that starts between two radii."""
    fault, beyond = fault_at(function, bad), probe(function, np.array([bad]))[0]
    for _ in range(_ROUNDS):
        r = good + (bad - good) * _SECTIONS
        values = probe(function, r)
        last = int(np.argmin(np.r_[np.abs(values[1:-1]) < HUGE, False]))
        good, bad = r[last], r[last + 1]
    is_infinite = abs(beyond) >= HUGE
    cure = "Give a finite value there."
    if is_infinite:
        cure = "For a hard wall, give scalar_potential a large value there, such as 1e6."
    edge, value = float(good), float(values[last])
    return UnusableRange(name, fault, edge, bad > good, value, is_infinite, cure)


def _local_power(function: Function, span: UnusableRange) -> float:
    """d ln V/d ln r beside the range; 0 if V changes its sign there."""
    step = 0.99 if span.is_outer else 1.01
    beside = probe(function, np.array([step * span.edge]))[0]
    if np.sign(beside) * np.sign(span.value) != 1:
        return 0.0
    return math.log(beside / span.value) / math.log(step)


def _inward_from(function: Function, span: UnusableRange) -> InnerCubic:
    """The charge r·V keeps its value if V goes about as 1/r; otherwise V does."""
    charge, is_coulomb = span.edge * span.value, abs(_local_power(function, span) + 1) < 0.01
    coefficients = np.array([charge, 0] if is_coulomb else [0, charge])
    return InnerCubic(span.edge, coefficients, 1.0, np.empty(0), np.empty(0))


def _usable_run(name: str, function: Function, values: Floats) -> slice:
    """The unbroken run of usable probes that holds most of the usual radii."""
    is_usable = np.abs(values) < HUGE
    runs = np.cumsum(~is_usable)
    if not (is_usable & _IS_USUAL).any():
        raise refusal(name, function, _PROBES[_PROBES > 1])
    run = np.flatnonzero(is_usable & (runs == np.bincount(runs[is_usable & _IS_USUAL]).argmax()))
    return slice(run[0], run[-1] + 1)


def _continue(term: Continued) -> Continued:
    name, function, unusable = term.name, term.function, []
    values = probe(function, _PROBES)
    run = _usable_run(name, function, values)
    inner = past_cancellation(function, _PROBES[run], values[run])
    if inner is None and run.start > 0:
        unusable.append(_unusable_range(name, function, _PROBES[run.start], _PROBES[run.start - 1]))
        inner = _inward_from(function, unusable[0])
    if run.stop == _PROBES.size:
        return Continued(name, function, inner, unusable=tuple(unusable))

    outer = _unusable_range(name, function, _PROBES[run.stop - 1], _PROBES[run.stop])
    # A function that has died away before it fails, and does not come back, is simply 0 there.
    negligible = _DIED_AWAY / np.r_[outer.edge, _PROBES[run.stop :]] ** 2
    if not np.any(np.abs(np.r_[outer.value, values[run.stop :]]) > negligible):
        return Continued(name, function, inner, outer.edge, unusable=tuple(unusable))
    power = min(_local_power(function, outer), _STEEPEST_POWER)
    return Continued(name, function, inner, outer.edge, outer.value, power, (*unusable, outer))


def _with_runaway(as_given: Continued) -> Continued:
    """Note whether it grows without end after dying down, as a spline does past its rows."""
    term = _continue(as_given)
    values = term(_OUTWARD)
    sizes = np.abs(values)
    if sizes[-1] <= 1.01 * sizes[-2]:
        return term
    term = replace(term, runs_to=float(values[-1]))
    lows = np.flatnonzero(np.diff(sizes) <= 0) + 1
    if not lows.size:
        return term
    edge, value = float(_OUTWARD[lows[-1]]), float(values[lows[-1]])
    cure = "The potential must vanish far away, or rise. For a spline, give Tabulated(r, V)."
    span = UnusableRange(term.name, "runs away", edge, True, value, False, cure)
    unusable = (*(inner for inner in term.unusable if not inner.is_outer), span)
    cut_short = replace(term, end=edge, last_value=value, power=_CUT_SHORT_POWER, unusable=unusable)
    return replace(term, cut_short=cut_short)


_remembered = cached(_with_runaway, lambda term: (term.name, identity(term.function)))


def continued(name: str, function: Function) -> Continued:
    """A table has its own rules beyond its rows."""
    as_given = Continued(name, function)
    return as_given if isinstance(function, Tabulated) else _remembered(as_given)


@dataclass(frozen=True)
class Terms:
    """What the user's functions, tables and formulas add to V and to S."""

    terms: tuple[Continued, ...]

    @classmethod
    def of(cls, functions: Mapping[str, Function]) -> "Terms":
        """If V + S falls without end, as an extrapolated spline's may, only what lies well inside
        that fall can be a level."""
        terms = tuple(continued(name, function) for name, function in functions.items())
        falls = sum(term.runs_to for term in terms) < 0
        return cls(tuple(term.cut_short or term for term in terms) if falls else terms)

    @property
    def unusable(self) -> list[UnusableRange]:
        return [span for term in self.terms for span in term.unusable]

    def vector_and_scalar(self, r: Floats) -> Floats:
        """Where one term has grown HUGE, all go on in proportion, so that V + S and V − S keep
        their signs: as 1/r² inward, and as r outward."""
        walls = [span for span in self.unusable if span.is_huge]
        if not walls:
            return self._sums(r)
        core = max((span.edge for span in walls if not span.is_outer), default=0.0)
        wall = min((span.edge for span in walls if span.is_outer), default=math.inf)
        within = np.clip(r, core, wall)
        return self._sums(within) * np.where(r < core, (within / r) ** 2, r / within)

    def _sums(self, r: Floats) -> Floats:
        sums = np.zeros((2, *r.shape))
        for term in self.terms:
            sums[int(term.name in SCALAR)] += term(r)
        return sums

    def rounding_error(self, r: Floats) -> Floats:
        """In hartree: how far the sum may be off by cancellation near the origin."""
        parts = (term.inner.error(r) for term in self.terms if term.inner is not None)
        return sum(parts, np.zeros(r.shape))
