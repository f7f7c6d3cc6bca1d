"""hp-clouds for both F and G: the paper's scheme, and the variants that it sets aside."""

from typing import Self

from ..arrays import Floats
from ..basis.clouds import Clouds
from ..basis.enrichments import PAPER_Z
from ..basis.extrinsic import Extrinsic
from ..basis.interface import Basis
from ..basis.ramp import Ramped
from ..errors import SettingsError
from ..names import orbital_momentum
from ..numerics.pencil import is_definite
from ..settings import Method, Problem
from .placement import wall_nodes
from .shared import SharedForm

# The least eigenvalue of the scaled mass matrix down to which searches agree with dense solves.
# A penalty magnifies rounding, and needs more.
_INDEPENDENCE = 1e-8


def require_independent(mass: Floats, method: Method) -> None:
    least = _INDEPENDENCE * (100 if method.boundary == "penalty" else 1)
    if method.extrinsic and not is_definite(mass, least):
        raise SettingsError(
            f"extrinsic = {method.extrinsic} with nu = {method.dilation:g} and n = {method.n}: "
            "the basis functions are so nearly linearly dependent that rounding errors would "
            "create spurious levels. Lower extrinsic, raise n, or leave nu and boundary at their "
            "defaults."
        )


class CloudForm(SharedForm):
    @classmethod
    def basis_on(cls, nodes: Floats, problem: Problem, method: Method) -> Basis:
        """The moving least-squares functions of eqs. (14) and (15), with the weight (16)."""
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
    def integrate(cls, problem: Problem, method: Method, nodes: Floats) -> Self:
        form = super().integrate(problem, method, nodes)
        require_independent(form.m000, method)
        return form

    @classmethod
    def unknowns_per_cell(cls, method: Method) -> int:
        return 2 * (method.extrinsic + 1)

    @classmethod
    def degree(cls, method: Method) -> int:
        return method.extrinsic or method.order


FORM = CloudForm
