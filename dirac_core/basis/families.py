"""The bases that a Method can name."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..arrays import Floats
from ..physics.names import orbital_momentum
from .clouds import Clouds
from .enrichments import PAPER_Z
from .hats import Hats
from .interface import Basis
from .splines import Splines

if TYPE_CHECKING:
    from ..settings import Method, Problem


@dataclass(frozen=True)
class Family:
    label: str
    build: Callable[[Floats, Problem, Method], Basis]
    ignores: tuple[str, ...] = ()  # settings that have no effect on it


def _clouds(nodes: Floats, problem: Problem, method: Method) -> Clouds:
    length, ell = PAPER_Z * problem.bohr_radius, orbital_momentum(problem.kappa)
    return Clouds.on(nodes, method.dilation, method.order, method.enrichment, length, ell)


BASES = {
    "clouds": Family("hp-clouds", _clouds),
    "fem": Family(
        "hat functions (FEM)",
        lambda nodes, problem, method: Hats(nodes),
        ignores=("nu", "enrichment", "order"),
    ),
    "dkb": Family(
        "DKB B-splines",
        # The balance takes a derivative, and cubics are the lowest that leave it smooth.
        lambda nodes, problem, method: Splines(nodes, degree=method.order + 2),
        ignores=("nu", "enrichment", "stabilization", "tau_scale", "integration"),
    ),
}
