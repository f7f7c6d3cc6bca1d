"""Hat functions for both F and G: linear finite elements."""

from ..arrays import Floats
from ..basis.hats import Hats
from ..basis.interface import Basis
from ..settings import Method, Problem
from .shared import SharedForm


class HatForm(SharedForm):
    @classmethod
    def basis_on(cls, nodes: Floats, problem: Problem, method: Method) -> Basis:
        return Hats(nodes)


FORM = HatForm
