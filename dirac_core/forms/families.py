"""The basis that each entry of BASES stands for."""

from collections.abc import Callable

from ..arrays import Floats
from ..basis.clouds import Clouds
from ..basis.enrichments import PAPER_Z
from ..basis.hats import Hats
from ..basis.interface import Basis
from ..basis.splines import Splines
from ..physics.names import orbital_momentum
from ..settings import Method, Problem


def _clouds(nodes: Floats, problem: Problem, method: Method) -> Clouds:
    length, ell = PAPER_Z * problem.bohr_radius, orbital_momentum(problem.kappa)
    return Clouds.on(nodes, method.dilation, method.order, method.enrichment, length, ell)


BUILDERS: dict[str, Callable[[Floats, Problem, Method], Basis]] = {
    "clouds": _clouds,
    "fem": lambda nodes, problem, method: Hats(nodes),
    # The balance takes a derivative, and cubics are the lowest that leave it smooth.
    "dkb": lambda nodes, problem, method: Splines(nodes, degree=method.order + 2),
}
