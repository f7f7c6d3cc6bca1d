"""The basis functions on a window of cells, sampled for drawing."""

from dataclasses import dataclass
from itertools import compress
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats
from ..basis.clouds import Clouds
from ..basis.extrinsic import Extrinsic
from ..basis.hats import Hats
from ..basis.interface import Basis
from ..basis.ramp import Ramped
from ..forms.discretisation import build_basis, complete, place_nodes
from ..settings import SETTINGS, Method, Problem

WINDOW_CELLS = 10  # a few clouds wide, so that whole ones are seen to overlap
_POINTS_IN_CELL = 24  # for drawing only

Kind = Literal["plain", "hat", "widened", "blended", "monomial"]


@dataclass(frozen=True)
class Shapes:
    nodes: Floats  # those in the window
    first: int  # the number of the first of them
    r: Floats
    position: Floats  # r as a fractional node number
    values: Floats  # (functions, points)
    slopes: Floats
    is_hat: NDArray[np.bool_]
    kinds: tuple[Kind, ...] = ()  # of each function; from `is_hat` if left out

    def __post_init__(self) -> None:
        kinds = self.kinds or tuple("hat" if is_hat else "plain" for is_hat in self.is_hat)
        object.__setattr__(self, "kinds", kinds)

    @property
    def in_unity(self) -> list[bool]:
        """Which of the functions sum to 1."""
        return [kind != "monomial" for kind in self.kinds]


def _kinds(basis: Basis) -> list[Kind]:
    if isinstance(basis, Extrinsic):
        plain = _kinds(basis.partition)
        pairs = zip(basis.owners, basis.powers, strict=True)
        return ["monomial" if power else plain[owner] for owner, power in pairs]
    if isinstance(basis, Ramped):
        ends: list[Kind] = ["blended"] * 3
        return ends + _kinds(basis.clouds)[3:-3] + ends
    if isinstance(basis, Clouds):
        flags = zip(basis.is_hat, basis.is_widened, strict=True)
        return ["hat" if is_hat else "widened" if wide else "plain" for is_hat, wide in flags]
    return ["hat" if isinstance(basis, Hats) else "plain"] * basis.size


def sample_window(basis: Basis, first: int, cells: int = WINDOW_CELLS) -> Shapes:
    cells = min(cells, basis.nodes.size - 1)
    first = min(first, basis.nodes.size - 1 - cells)
    # Just inside each cell, so that both sides of a hat's jump in slope are drawn.
    inside = np.linspace(1e-9, 1 - 1e-9, _POINTS_IN_CELL)
    position = (np.arange(first, first + cells)[:, None] + inside).ravel()
    r = np.interp(position, np.arange(basis.nodes.size), basis.nodes)
    values, slopes = (matrix.toarray().T for matrix in basis.evaluate(r))
    alive = values.any(axis=1)
    kinds = tuple(compress(_kinds(basis), alive))
    is_hat = np.array([kind == "hat" for kind in kinds])
    nodes = basis.nodes[first : first + cells + 1].copy()
    return Shapes(nodes, first, r, position, values[alive], slopes[alive], is_hat, kinds)


def basis_window(problem: Problem, method: Method, levels: int, first: int) -> Shapes:
    """Sample the solver's own basis functions on ten cells.

    Parameters
    ----------
    problem : Problem
        The potential and κ.
    method : Method
        The discretisation.
    levels : int
        How many true levels the box must hold.
    first : int
        The window's first node; it stops at the end of the box.

    Returns
    -------
    Shapes
        `r` in bohr, and `values` and `slopes` (per bohr) of shape (functions, points).

    Raises
    ------
    SettingsError
        If the settings cannot be solved.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import basis_window
    >>> shapes = basis_window(Problem(Z=92, kappa=1), Method(n=100), 2, first=40)
    >>> bool(abs(shapes.values.sum(axis=0) - 1).max() < 1e-12)  # a partition of unity
    True
    """
    return sample_window(build_basis(problem, complete(problem, method, levels)), first)


def even_clouds(nu: float, hats: int = 2, cells: int = 12) -> Shapes:
    """Clouds on evenly spaced nodes in [0, 1], with `hats` hat functions at each end."""
    return sample_window(Clouds.on(np.linspace(0, 1, cells + 1), nu, hats=hats), 0, cells)


def node_distributions(
    problem: Problem, method: Method, levels: int
) -> tuple[float, dict[float, Floats]]:
    """Place the nodes for the ε in use, and for up to four others a hundred times apart.

    Parameters
    ----------
    problem : Problem
        The potential and κ.
    method : Method
        The discretisation.
    levels : int
        How many true levels the box must hold.

    Returns
    -------
    eps : float
        The one in use.
    nodes : dict
        By ε, the n + 1 nodes in bohr.

    Raises
    ------
    SettingsError
        If the settings cannot be solved.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import node_distributions
    >>> eps, nodes = node_distributions(Problem(Z=92, kappa=1), Method(n=100, eps=1e-5), 2)
    >>> eps, len(nodes), nodes[eps].shape
    (1e-05, 5, (101,))
    """
    method = complete(problem, method, levels)
    assert method.eps is not None
    low, high = SETTINGS["eps"].limits
    others = (method.eps * factor for factor in (1e-4, 1e-2, 1, 1e2, 1e4))
    return method.eps, {
        eps: place_nodes(problem, method.replace(eps=eps)) for eps in others if low <= eps <= high
    }
