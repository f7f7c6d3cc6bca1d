"""The views, in the order of their tabs."""

from . import basis, compare, convergence, cures, learn, paper, stability

VIEWS = {
    "compare": compare.VIEW,
    "cures": cures.VIEW,
    "basis": basis.VIEW,
    "convergence": convergence.VIEW,
    "stability": stability.VIEW,
    "paper": paper.VIEW,
    "learn": learn.VIEW,
}
