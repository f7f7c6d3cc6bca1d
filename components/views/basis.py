"""The basis functions on a movable window, and the nodes."""

from dirac_core import Method
from dirac_core.export import as_code
from dirac_core.forms.spinors import spline_degree
from dirac_core.settings import SETTINGS
from dirac_core.settings.method import BASES
from dirac_core.studies.basis import WINDOW_CELLS, Shapes, basis_window, node_distributions

from ..plots.charts.basis import node_chart, nullity_chart, unity_chart
from .common.scene import Field, Scene, button, request, slider
from .common.scripts import script, times
from .common.visit import Scenes, View, Visit, counter

NODE = counter(
    "node",
    "First node in the window",
    0,
    int(SETTINGS["n"].limits[1]),
    "Moves the window of ten cells along the nodes.",
)
_JUMP = "Move the window there."
_AT_THE_END = {
    "coupled": "At each end of the box, two hat functions take over to hold F and G at zero.",
    "ramp": "At each end of the box, a ramp blends the clouds into hat functions over one cell.",
    "lagrange": "Several clouds reach each end of the box. Multipliers hold F and G at zero there.",
    "penalty": (
        "Several clouds reach each end of the box. A penalty term keeps F and G near zero there."
    ),
}
_INTRO = (
    "A computed wave function is a sum of basis functions, each tied to a node. The plots show "
    "the basis functions on ten cells, with their slopes. Slide the window to see others."
)


_WITH_POWER = (
    " Where states start as r^γ with γ < 1, the full test function also multiplies each basis "
    "function by that power, which the plots leave out."
)


def _headline(method: Method, shapes: Shapes, *, at_end: bool) -> str:
    if method.basis != "clouds":
        family = BASES[method.basis]
        summary = family.summary or f"F is built from {family.functions}."
        return summary.format(degree=spline_degree(method))
    if method.extrinsic and not (at_end and method.boundary != "coupled"):
        return (
            "Each of Shepard's clouds is also multiplied by powers of the distance from its node, "
            f"up to degree {method.extrinsic}."
        )
    if at_end:
        return _AT_THE_END[method.boundary]
    if shapes.is_hat.any():
        return "At a breakpoint the clouds stop, and a hat function lets F and G have a kink."
    return f"Each cloud reaches {method.dilation:g} cells each way, yet the clouds sum to 1."


def _code(visit: Visit, first: int) -> str:
    length = times(visit, "bohr")
    return script(
        "import numpy as np\n"
        "from dirac_core.studies import basis_window, node_distributions\n"
        f"settings = problem, {as_code(visit.method)}, {visit.levels}\n"
        f"shapes = basis_window(*settings, first={first})",
        {
            "r": f"shapes.r{length}",
            "functions": "shapes.values",
            "slopes times the mean cell": "shapes.slopes * np.diff(shapes.nodes).mean()",
            "nodes by eps": f"[r[1:]{length} for r in node_distributions(*settings)[1].values()]",
        },
    )


async def _scenes(visit: Visit) -> Scenes:
    method, last = visit.method, visit.method.n - WINDOW_CELLS
    first = min(visit.values["node"] or 0, last)
    shapes = await visit.study(basis_window, first)
    eps, distributions = await visit.study(node_distributions)
    noun = BASES[method.basis].functions
    window: Field = {
        "type": "number",
        "key": "node",
        "label": NODE.label,
        "help": NODE.help,
        "value": str(first),
        "placeholder": "",
        "slider": slider(range(last + 1), first),
    }
    places = {"Origin": 0, "Middle": last // 2, "Far end": last}
    yield Scene(
        _headline(method, shapes, at_end=first < 2 or first > last - 2),
        [
            unity_chart(shapes, noun=noun),
            nullity_chart(shapes, noun),
            node_chart(distributions, eps),
        ],
        "two-over-one",
        [
            window,
            *(button(name, request({"node": node}), help=_JUMP) for name, node in places.items()),
        ],
        intro=_INTRO + _WITH_POWER * (method.is_full and not method.r_min),
        code=_code(visit, first),
    )


VIEW = View("Basis", _scenes, (NODE,))
