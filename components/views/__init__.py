"""The views, in the order of their tabs."""

from . import basis, compare, convergence, learn, paper, stability

VIEWS = {
    "compare": compare.VIEW,
    "basis": basis.VIEW,
    "convergence": convergence.VIEW,
    "stability": stability.VIEW,
    "paper": paper.VIEW,
    "learn": learn.VIEW,
}
