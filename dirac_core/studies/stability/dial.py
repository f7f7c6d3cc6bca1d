"""Every eigenvalue's path as τ grows from 0."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.interpolate import PchipInterpolator

from ...judging.verdicts import SPURIOUS, Verdict
from ...reference.true_states import true_states
from ...settings import Method, Problem
from ...solver import solve

_FRAMES = 49  # 12 to a decade of τ, over the four decades of a heavy ion
_SMOOTHING = 6  # points drawn from one frame to the next
_HEADROOM = 3  # levels solved above those shown, so that a path is seen to leave
_OWNS_STATE = 0.5  # an overlap above this makes a level more that true state than all else


@dataclass(frozen=True)
class DialSpectrum:
    """The levels at one position of the dial."""

    scale: float
    energies: tuple[float, ...]
    verdicts: tuple[Verdict, ...]
    owners: tuple[int | None, ...]  # the true level that each mostly is; None for an extra one


Frame = DialSpectrum  # its released name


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


def dial_scales(problem: Problem, method: Method) -> tuple[float, ...]:
    """0, then from where τ begins to matter to 3 times the rule's value.

    The paper's rules are too large by about 1/(Zα), so for light ions the dial starts lower.
    """
    speed = 1 / (problem.mass * problem.c * problem.bohr_radius)  # over c; Zα for an ion
    lower = 0 if method.stabilization == "scaled" else min(round(np.log10(speed)), 0)
    return (0.0, *(float(f"{scale:.3g}") for scale in np.logspace(lower - 3.5, 0.5, _FRAMES)))


def dial_frame(problem: Problem, method: Method, levels: int, scale: float) -> DialSpectrum:
    """Solve with τ multiplied by one scale, which gives one frame of the τ dial.

    Parameters
    ----------
    problem : Problem
        The potential and κ.
    method : Method
        The discretisation.
    levels : int
        How many true levels are shown; a few more are solved.
    scale : float
        Multiplies the method's τ: 0 is Galerkin.

    Returns
    -------
    DialSpectrum
        The energies λ − mc² in hartree, their verdicts, and the true level that each mostly is.

    Raises
    ------
    SettingsError
        If the settings cannot be solved.

    Examples
    --------
    >>> from dirac_core import Method, Problem
    >>> from dirac_core.studies import dial_frame
    >>> dial_frame(Problem(Z=92, kappa=1), Method(n=100), 1, scale=0).verdicts[:2]
    ('coincidence', 'genuine')
    """
    solved = min(levels + _HEADROOM, len(true_states(problem, levels)))  # a well may bind no more
    result = solve(problem, method.replace(tau_scale=scale), levels=solved)
    owners = (j.true_index if j.overlap > _OWNS_STATE else None for j in result.judgements)
    return DialSpectrum(scale, tuple(result.energies.tolist()), result.verdicts, tuple(owners))


def trace_paths(frames: Sequence[DialSpectrum], midgap: float) -> list[Path]:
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
    following = {frame.scale: after for frame, after in pairwise(frames)}
    paths = []
    for (group, _), trail in points.items():
        after = following.get(trail[-1][0])
        if group == "extra" and after and midgap < trail[-1][1] < after.energies[-1]:
            # By the next frame it is somewhere above everything that was computed.
            trail.append((after.scale, after.energies[-1], "unresolved"))
        scales, energies, verdicts = zip(*trail, strict=True)
        firm: Verdict = next(
            (verdict for verdict in verdicts if verdict != "unresolved"), "unresolved"
        )
        if group == "true":
            paths.append(Path("genuine", scales, energies))
        elif len(trail) > 1:
            steps = np.arange(0, len(scales) - 1 + 1e-9, 1 / _SMOOTHING)
            fine = np.interp(steps, np.arange(len(scales)), scales)
            smooth = PchipInterpolator(scales, energies)(fine)
            paths.append(Path(firm, tuple(fine.tolist()), tuple(smooth.tolist())))
    return paths


def spurious_below(frame: DialSpectrum, top: float) -> int:
    """How many spurious levels lie below the energy `top`, in hartree."""
    pairs = zip(frame.energies, frame.verdicts, strict=True)
    return sum(bool(energy < top) and verdict in SPURIOUS for energy, verdict in pairs)


def clean_from(frames: Sequence[DialSpectrum], top: float) -> float | None:
    """The τ scale from which no level below `top` is an extra one."""
    clean = None
    for frame in reversed(frames):
        if any(e < top and o is None for e, o in zip(frame.energies, frame.owners, strict=True)):
            break
        clean = frame.scale
    return clean
