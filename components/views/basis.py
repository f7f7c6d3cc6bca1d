"""The basis functions on a movable window, and the nodes."""

from dirac_core.settings import SETTINGS
from dirac_core.studies.shapes import WINDOW_CELLS, basis_window, node_distributions

from ..plots.basis import node_chart, nullity_chart, unity_chart
from .scene import Field, Scene, button, request, slider
from .visit import Scenes, View, Visit, counter

NODE = counter(
    "node",
    "First node in the window",
    0,
    int(SETTINGS["n"].limits[1]),
    "Moves the window of ten cells along the nodes.",
)
_JUMP = "Move the window there."


async def _scenes(visit: Visit) -> Scenes:
    method, last = visit.method, visit.method.n - WINDOW_CELLS
    first = min(visit.values["node"] or 0, last)
    shapes = await visit.study(basis_window, first)
    eps, distributions = await visit.study(node_distributions)
    if method.basis == "clouds":
        noun = "clouds"
        headline = (
            "At the end of the box, two hat functions take over to hold F and G at zero."
            if shapes.is_hat.any()
            else f"Each cloud reaches {method.dilation:g} cells each way, yet they sum to 1."
        )
    elif method.basis == "fem":
        noun, headline = "", "Each hat function is 1 at its own node and 0 at all the others."
    else:
        noun, headline = "B-splines", f"DKB is built on B-splines of degree {method.order + 2}."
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
        headline,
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
    )


VIEW = View("Basis", _scenes, (NODE,))
