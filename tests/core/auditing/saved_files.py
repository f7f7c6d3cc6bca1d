"""True orbitals, and files in the layouts in which people and their codes save them."""

import io
from functools import cache

import numpy as np

from dirac_core import Problem, true_levels

C, EV, FM = 137.035999177, 27.211386245981, 52917.7210544


def text(rows, header="", **options):
    stream = io.StringIO()
    np.savetxt(stream, rows, header=header, **options)
    return stream.getvalue()


def npz(*unnamed, **arrays):
    stream = io.BytesIO()
    np.savez_compressed(stream, *unnamed, **arrays)
    return stream.getvalue()


def pairs(F, G):
    return np.stack([F, G], -1).reshape(len(F), -1)


@cache
def true_output(Z, kappa, levels, **settings):
    """E, r, F and G."""
    problem = Problem(Z=Z, kappa=kappa, **settings)
    true, r = true_levels(problem, levels), np.geomspace(1e-4, 120, 300) * problem.bohr_radius
    return true.energies, r, *np.stack([true.wavefunction(i, r) for i in range(levels)], -1)


def _listed(E):
    return " ".join(map(repr, E.tolist()))


def _names(E, F="F{}", G="G{}"):
    return " ".join(f"{F.format(i)} {G.format(i)}" for i in range(1, E.size + 1))


def _blocks(E, r, F, G, heading, **options):
    return [
        text(np.c_[r, F[:, i], G[:, i]], heading.format(i + 1, E[i]), **options)
        for i in range(E.size)
    ]


# Each gives the content of a file, or of several.
LAYOUTS = {
    "named arrays": lambda E, r, F, G: npz(energies=E, r=r, F=F, G=G),
    "other names": lambda E, r, F, G: npz(E=E, rr=r, u=F.T, v=G.T),
    "no names": lambda E, r, F, G: npz(r, E, F, G),
    "from eigh": lambda E, r, F, G: npz(r=r, w=E, v=np.r_[F, G]),
    "one array": lambda E, r, F, G: npz(r=r, E=E, psi=np.stack([F, G])),
    "an array each": lambda E, r, F, G: npz(
        E=E, r=r, **{f"{k}{i}": x[:, i] for i in range(E.size) for k, x in (("P", F), ("Q", G))}
    ),
    "in turn": lambda E, r, F, G: text(np.c_[r, pairs(F, G)], f"energies: {_listed(E)}"),
    "F, then G": lambda E, r, F, G: text(np.c_[r, F, G], f"E = {_listed(E)}"),
    "a potential too": lambda E, r, F, G: text(
        np.c_[np.arange(r.size), r, -1 / (r + r[1]), pairs(F, G)], f"E = {_listed(E)}"
    ),
    "a density too": lambda E, r, F, G: text(
        np.c_[r, pairs(F, G), F[:, 0] ** 2],
        f"E = {_listed(E)}\nr {_names(E, 'P({})', 'Q({})')} rho",
    ),
    "a spreadsheet": lambda E, r, F, G: (
        (
            f"energies {_listed(E)}\nr {_names(E, 'large_{}', 'small_{}')}\n"
            + text(np.c_[r, pairs(F, G)])
        )
        .replace(" ", ";")
        .replace(".", ",")
    ),
    "a row each": lambda E, r, F, G: text(np.c_[r, pairs(F, G)].T, f"E = {_listed(E)}"),
    "blocks": lambda *output: "\n".join(_blocks(*output, "level {}: E = {}")),
    "titled blocks": lambda *output: "".join(_blocks(*output, "State {} energy: {}", comments="")),
    "a file each": lambda *output: _blocks(*output, "units: hbar = m = e = 1\nn = {}, E = {}"),
    "no energies": lambda E, r, F, G: text(np.c_[r, pairs(F, G)]),
}


def encoded(content):
    if isinstance(content, list):
        return list(map(encoded, content))
    return content.encode() if isinstance(content, str) else content
