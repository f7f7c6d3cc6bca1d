"""The views, in the order of their tabs."""

from . import audit, basis, compare, convergence, cures, learn, paper, stability

VIEWS = {
    "compare": compare.VIEW,
    "learn": learn.VIEW,
    "basis": basis.VIEW,
    "convergence": convergence.VIEW,
    "cures": cures.VIEW,
    "audit": audit.VIEW,
    "stability": stability.VIEW,
    "paper": paper.VIEW,
}
FOR_SPECIALISTS = ["stability", "paper"]  # in a menu after the tabs
