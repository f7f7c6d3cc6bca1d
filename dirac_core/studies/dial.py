"""Every eigenvalue's path as τ grows from 0."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..settings import Method, Problem
from ..solver import solve
from ..verdicts import Verdict

DIAL_SCALES: tuple[float, ...] = (
    0.0,
    *(float(f"{scale:.3g}") for scale in np.logspace(-3.5, 0.5, 49)),
)
_HEADROOM = 3  # levels solved above those shown, so that a path is seen to leave
_OWNS_STATE = 0.5


@dataclass(frozen=True)
class Frame:
    scale: float
    energies: tuple[float, ...]
    verdicts: tuple[Verdict, ...]
    owners: tuple[int | None, ...]  # the true level that each mostly is; None for an extra one


@dataclass(frozen=True)
class Path:
    kind: Verdict  # "genuine" for a true level's path, else the first firm verdict on it
    scales: tuple[float, ...]
    energies: tuple[float, ...]


def dial_method(method: Method) -> Method:
    """The method whose τ the dial scales: the given one, or the paper's if that takes no τ."""
    method = method.with_shared_basis()
    if method.stabilization == "none":
        method = method.replace(stabilization="theorem")
    return method.replace(tau_scale=1.0)


def dial_frame(problem: Problem, method: Method, levels: int, scale: float) -> Frame:
    result = solve(problem, method.replace(tau_scale=scale), levels=levels + _HEADROOM)
    owners = (j.true_index if j.overlap > _OWNS_STATE else None for j in result.judgements)
    return Frame(scale, tuple(result.energies.tolist()), result.verdicts, tuple(owners))


def trace_paths(frames: Sequence[Frame], midgap: float) -> list[Path]:
    """Join the frames: true levels by their state, extra ones by their order from mid-gap."""
    points: dict[tuple[str, int], list[tuple[float, float, Verdict]]] = {}
    for frame in frames:
        below = sum(
            owner is None and energy < midgap
            for energy, owner in zip(frame.energies, frame.owners, strict=True)
        )
        rank = -below
        for energy, verdict, owner in zip(
            frame.energies, frame.verdicts, frame.owners, strict=True
        ):
            key = ("extra", rank) if owner is None else ("true", owner)
            rank += owner is None
            points.setdefault(key, []).append((frame.scale, energy, verdict))
    paths = []
    for (group, _), trail in points.items():
        scales, energies, verdicts = zip(*trail, strict=True)
        firm = next((verdict for verdict in verdicts if verdict != "unresolved"), "unresolved")
        paths.append(Path("genuine" if group == "true" else firm, scales, energies))
    return paths
