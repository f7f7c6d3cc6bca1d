"""From settings to matrices: fill in what was left open, place the nodes, integrate."""

import importlib

from ..basis.enrichments import PAPER_Z
from ..basis.interface import Basis
from ..cache import cached
from ..errors import SettingsError
from ..reference.sampling.wkb import SampledPotential
from ..reference.true_states import true_states
from ..settings import LEVELS, SETTINGS, Method, Problem
from .full import FullForm
from .interface import Expansion as Expansion
from .interface import Form as Form
from .placement import place_nodes as place_nodes
from .shared import SharedForm

PAPER_EPS = 1e-5
BOX_E_FOLDS = 20.0  # the wall then shifts a level by exp(−40), which is below rounding


def box_for(problem: Problem, levels: int, e_folds: float = BOX_E_FOLDS) -> float:
    """A box, to three digits, in which the highest level has decayed by `e_folds`."""
    highest = true_states(problem, levels)[levels - 1].energy
    reach = SampledPotential.of(problem).reach(highest, e_folds)
    # Neither the steps of the samples nor rounding may cut off the thin skin behind a wall.
    reach = max([reach, *(1.01 * cut for cut in problem.cuts if cut <= 1.03 * reach)])
    low, high = SETTINGS["r_max"].limits
    return min(max(float(f"{reach:.3g}"), low), high)


def usual_eps(problem: Problem) -> float:
    """The paper's ε, scaled with the size of the ground state."""
    return min(PAPER_EPS * (PAPER_Z * problem.bohr_radius), 1.0)


def complete(problem: Problem, method: Method, levels: int = LEVELS.default) -> Method:
    """The method that will really be used: every None filled in, and no setting that misleads."""
    r_max = method.r_max or box_for(problem, levels)
    if r_max < 2 * method.r_min:
        raise SettingsError(
            f"r_min = {method.r_min:g} cuts out the levels, which lie inside r = {r_max:g}. "
            "Use r_min = 0."
        )
    stand_ins = {
        "enrichment": "polynomial",
        "stabilization": "none",
        "integration": "gauss",
        "order": 1,
        "boundary": "coupled",
        "extrinsic": 0,
    }
    return method.replace(
        nu=method.dilation,
        eps=method.eps or usual_eps(problem),
        r_max=r_max,
        **{name: value for name, value in stand_ins.items() if name in method.ignored},
    )


def form_of(method: Method) -> type[Form]:
    """Each entry of BASES has the file of its name in this folder."""
    form: type[Form] = importlib.import_module(f".{method.basis}", __package__).FORM
    return form


def build_basis(problem: Problem, method: Method) -> Basis:
    return form_of(method).basis_on(place_nodes(problem, method), problem, method)


@cached
def integrate(problem: Problem, method: Method) -> Form:
    form = FullForm if method.is_full else form_of(method)
    return form.integrate(problem, method, place_nodes(problem, method))


def weak_form(problem: Problem, method: Method) -> Form:
    """The integrals of a completed method. All rules for τ share them."""
    rule = "full" if method.is_full else "none"
    return integrate(problem, method.replace(stabilization=rule, tau_scale=1.0))


def shared_form(problem: Problem, method: Method, levels: int) -> tuple[SharedForm, Method]:
    """The paper's matrices, for studies of τ and of their rows, and the method they belong to."""
    method = complete(problem, method.with_shared_basis(), levels)
    form = weak_form(problem, method)
    assert isinstance(form, SharedForm)
    return form, method
