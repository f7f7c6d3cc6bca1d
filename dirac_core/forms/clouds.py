"""hp-clouds for both F and G: the paper's scheme, and the variants that it sets aside."""

from ..arrays import Floats
from ..basis.clouds import Clouds
from ..basis.enrichments import PAPER_Z
from ..basis.extrinsic import Extrinsic
from ..basis.interface import Basis
from ..basis.ramp import Ramped
from ..physics.names import orbital_momentum
from ..settings import Method, Problem
from .placement import wall_nodes
from .shared import SharedForm


class CloudForm(SharedForm):
    @classmethod
    def basis_on(cls, nodes: Floats, problem: Problem, method: Method) -> Basis:
        clouds = Clouds.on(
            nodes,
            method.dilation,
            order=0 if method.extrinsic else method.order,
            enrichment=method.enrichment,
            length=PAPER_Z * problem.bohr_radius,
            ell=orbital_momentum(problem.kappa),
            hats=2 if method.boundary == "coupled" else 0,
            walls=wall_nodes(nodes, problem, method).tolist(),
        )
        basis = Ramped(nodes, clouds) if method.boundary == "ramp" else clouds
        return Extrinsic(nodes, basis, method.extrinsic) if method.extrinsic else basis

    @classmethod
    def unknowns_per_cell(cls, method: Method) -> int:
        return 2 * (method.extrinsic + 1)


FORM = CloudForm
