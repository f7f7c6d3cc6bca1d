"""hp-clouds for both F and G: the paper's scheme."""

from ..arrays import Floats
from ..basis.clouds import Clouds
from ..basis.enrichments import PAPER_Z
from ..basis.interface import Basis
from ..physics.names import orbital_momentum
from ..settings import Method, Problem
from .shared import SharedForm


class CloudForm(SharedForm):
    @classmethod
    def basis_on(cls, nodes: Floats, problem: Problem, method: Method) -> Basis:
        length, ell = PAPER_Z * problem.bohr_radius, orbital_momentum(problem.kappa)
        return Clouds.on(nodes, method.dilation, method.order, method.enrichment, length, ell)


FORM = CloudForm
