"""One audit from end to end: read the output, find its conventions, judge, count, diagnose."""

from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from ..names import state_name
from ..settings import Problem
from ..solver import check_types
from .conventions import Conventions, stated_conventions
from .conversion import convert, find_conventions
from .diagnosis import diagnose, no_fit, other_kappa
from .ladder import AuditJudgement
from .report import Audit, Outcome
from .solver_output import SolverOutput, checked_output

_NOT_BOUND = AuditJudgement("unresolved", "It lies outside the bound ladder, so it is not judged.")


def _assumed(
    problem: Problem, output: SolverOutput, conventions: Conventions, stated: Mapping[str, Any]
) -> tuple[str, ...]:
    sentences = list(output.notes)
    for fields, sentence in conventions.describe(problem):
        is_given = output.values is not None if "units" in fields else output.F is not None
        if is_given and not all(field in stated for field in fields[:2]):
            sentences.append(sentence)
    if output.values is None:
        sentences.append("No energies were given, so each is the expectation value of its F and G.")
    if output.F is not None and output.G is None:
        sentences.append("No G was given, so it follows from F by the second radial equation.")
    return tuple(sentences)


def _audit(problem: Problem, output: SolverOutput, stated: Mapping[str, Any]) -> Audit:
    reading = find_conventions(problem, output, stated)
    conventions, kappa = reading.conventions, reading.kappa
    converted = convert(problem, output, conventions)
    ladder, places, r = converted.ladder, converted.places.tolist(), converted.r
    levels = ladder.levels
    # By their energies alone, levels are not condemned on a likeness that chance would give.
    matches_by_chance = (
        ladder.is_only_counted and ladder.is_polluted and not reading.is_beyond_chance
    )
    if kappa == problem.kappa and ladder.fits and not matches_by_chance:
        outcome: Outcome = "polluted" if ladder.is_polluted else "clean"
        findings = diagnose(ladder, [place + 1 for place in places])
        counts: dict[str, Any] = {
            "surplus": ladder.surplus,
            "missing": tuple(state_name(kappa, k) for k in ladder.missing),
            "squeezed": tuple(state_name(kappa, k) for k in ladder.squeezed),
        }
    else:  # levels of some other problem are not to be condemned by this one
        outcome = "undecided"
        findings = (no_fit(ladder) if kappa == problem.kappa else other_kappa(problem, kappa),)
        levels, counts = [AuditJudgement("unresolved", findings[0].text)] * len(places), {}
    by_place = dict(zip(places, levels, strict=True))
    reached = max([0, *ladder.places.values(), *(level.true_index or 0 for level in levels)])
    samples = ladder.case.comparison.coefficients if ladder.case else None
    return Audit(
        problem=problem,
        eigenvalues=converted.values,
        judgements=tuple(by_place.get(i, _NOT_BOUND) for i in range(converted.values.size)),
        bound=tuple(places),
        truth=converted.truth[: reached + 1],
        r=r,
        functions=None if samples is None else samples.reshape(2, r.size, -1),
        conventions=conventions,
        assumed=_assumed(problem, output, conventions, stated),
        outcome=outcome,
        findings=findings,
        **counts,
    )


def audit(
    problem: Problem,
    energies: ArrayLike | None,
    r: ArrayLike | None = None,
    F: ArrayLike | None = None,
    G: ArrayLike | None = None,
    *,
    r_G: ArrayLike | None = None,
    units: str | None = None,
    rest_energy: bool | None = None,
    binding: bool | None = None,
    r_unit: str | None = None,
    divided_by_r: bool | None = None,
    swapped: bool | None = None,
    G_scale: float | None = None,
) -> Audit:
    """Judge the output of any solver of the radial Dirac equation.

    The levels may come in any order, with any size or complex phase, and with both continua. A
    convention that is left as None is detected, and reported in `Audit.assumed`.

    Parameters
    ----------
    problem : Problem
        What the solver solved.
    energies : array_like, shape (levels,), or None
        Real or complex; at most 20,000. With None, they are computed from F and G.
    r : array_like, shape (radii,), optional
        Any grid of at most 50,000 radii. Without r, F and G, the levels can only be counted.
    F, G : array_like, shape (radii, levels), optional
        The large and the small component, of at most 10,000,000 values each. Without G, it is
        built from F.
    r_G : array_like, optional
        The radii of G, if it has its own, as on a staggered grid.
    units : {"hartree", "Ry", "eV", "keV", "MeV", "mc2"}, optional
        Of the energies.
    rest_energy : bool, optional
        Whether the energies include mc².
    binding : bool, optional
        Whether they are binding energies, positive for a bound level.
    r_unit : {"bohr", "Å", "fm", "compton"}, optional
        Of the radii. The last is ħ/mc.
    divided_by_r : bool, optional
        Whether the functions are F/r and G/r.
    swapped : bool, optional
        Whether the small component comes first.
    G_scale : float, optional
        The factor that turns the solver's small component into ours, for which
        c(F′ + κF/r) = (E − V + S + 2mc²)G. It is −1 for the opposite sign.

    Returns
    -------
    Audit
        A name, a verdict, an error and the evidence for each level; the counts; the diagnosis.

    Raises
    ------
    SettingsError
        If the arrays do not go together, are too large or are not finite; if the problem binds no
        level; or if the energies fit in more than one way, so that `units` must be stated.

    Examples
    --------
    >>> from dirac_core import Problem, audit
    >>> from dirac_core.auditing import central_differences
    >>> problem = Problem(Z=92, kappa=1)
    >>> report = audit(problem, *central_differences(problem, levels=5))
    >>> report.verdicts[0], report.surplus, report.findings[0].kind
    ('coincidence', 3, 'doubling')
    >>> audit(problem, *central_differences(problem, wilson=2, levels=5)).is_clean
    True
    """
    check_types(problem, None)
    stated = stated_conventions(
        {
            "units": units,
            "rest_energy": rest_energy,
            "binding": binding,
            "r_unit": r_unit,
            "divided_by_r": divided_by_r,
            "swapped": swapped,
            "G_scale": G_scale,
        }
    )
    return _audit(problem, checked_output(energies, r, F, G, r_G), stated)
