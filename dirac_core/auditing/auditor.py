"""One audit from end to end: read the output, find its conventions, judge, count, diagnose."""

from __future__ import annotations  # so that help() shows short type names

import dataclasses
import numbers
from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from ..errors import SettingsError
from ..names import listed, state_name
from ..settings import Problem
from ..settings.spec import shown
from ..solver import check_types
from .convention_search import choose, energy_readings, reading_of_mirror, solutions
from .conventions import Conventions, stated_conventions
from .conversion import Converted, convert
from .diagnosis import Finding, Wording, diagnose, kappa_text
from .ladder import CONDEMNED, AuditJudgement
from .objections import Objection, no_fit, objections, other_kappa
from .report import NOT_BOUND, Audit, Outcome
from .solver_output import SolverOutput, checked_output
from .speed_of_light import solver_speed

_NO_CHANCE = 1e-6  # a relative error, for a level too high to have told the conventions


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


def _converted(
    problem: Problem, output: SolverOutput, stated: Mapping[str, Any]
) -> tuple[Converted, Finding | None]:
    """Under the conventions and the c that fit, with the reason if no level is of this problem."""
    solved = solutions(problem, output, stated)
    conventions, reading = solved.conventions, None
    if output.values is not None:
        has_functions = output.F is not None
        found = energy_readings(problem, output.values, stated, solved if has_functions else None)
        reading = choose(found)
        of_energies = {
            k: getattr(reading.conventions, k) for k in ("units", "rest_energy", "binding")
        }
        problem, conventions = reading.problem, dataclasses.replace(conventions, **of_energies)
    converted = convert(problem, output, conventions)
    if reading and (c := solver_speed(converted.ladder, conventions)):
        converted = convert(problem.replace(c=c), output, conventions)
    ladder = converted.ladder
    if converted.others and not ladder.energies.size and not converted.unjudged:
        kappas = dict.fromkeys(k for each in converted.others.values() for k in each)
        return converted, other_kappa(problem.kappa, list(kappas))
    is_fit = ladder.fits
    if reading and output.values is not None and ladder.is_only_counted:
        if not any(output.kappas) and (mirror := reading_of_mirror(reading, output.values, stated)):
            rival = convert(mirror.problem, dataclasses.replace(output, F=None), mirror.conventions)
            is_doubled = rival.ladder.surplus and is_fit  # doubling gives the energies of −κ too
            if rival.ladder.matches and not (rival.ladder.missing or is_doubled):
                return converted, other_kappa(problem.kappa, [-problem.kappa])
        # By their energies alone, levels get no verdict from a likeness that chance would give.
        errors = (abs(ladder.energies[i] / ladder.truth[k] - 1) for k, i in ladder.matches.items())
        is_plain = not (ladder.is_polluted or ladder.missing or ladder.not_given)
        is_fit &= reading.is_beyond_chance or is_plain or min(errors, default=1) < _NO_CHANCE
    return converted, None if is_fit else no_fit(converted, _wording(converted))


def _wording(converted: Converted) -> Wording:
    return Wording(converted.ladder, (converted.places + 1).tolist(), converted.conventions)


def _withdrawn(converted: Converted, raised: list[Objection]) -> list[AuditJudgement]:
    """The ladder's judgements in an undecided audit, which condemns no level."""
    reasons = {i: each.finding.text for each in reversed(raised) for i in each.levels}
    return [
        dataclasses.replace(
            level,
            verdict="unresolved",
            evidence=reasons.get(i, raised[0].finding.text),
            true_index=None,
        )
        if i in reasons or level.verdict in CONDEMNED
        else level
        for i, level in enumerate(converted.ladder.levels)
    ]


def _remarks(problem: Problem, converted: Converted) -> list[Finding]:
    findings, c = [], converted.ladder.problem.c
    if c != problem.c:
        text = (
            f"The solver takes c = {c:.12g}, not {problem.c:.12g}, so its own value is used here."
        )
        findings.append(Finding("other c", text))
    if converted.others and converted.places.size:
        groups: dict[tuple[int, ...], list[int]] = {}
        for level, kappas in sorted(converted.others.items()):
            groups.setdefault(kappas, []).append(level + 1)
        parts = [
            f"level{'s' * (len(levels) > 1)} {listed(levels)} to {_either(kappas)}"
            for kappas, levels in groups.items()
        ]
        text = f"Some levels belong to another κ, and are not judged here: {'; '.join(parts)}."
        findings.append(Finding("other kappa", text))
    return findings


def _either(kappas: tuple[int, ...]) -> str:
    return " or ".join(map(kappa_text, kappas))


def _decided(
    converted: Converted, worst: float, tol: float | None
) -> tuple[Outcome, list[Finding]]:
    ladder = converted.ladder
    findings = diagnose(ladder, _wording(converted))
    if ladder.is_polluted or ladder.missing:
        return "polluted" if ladder.is_polluted else "incomplete", findings
    if tol is not None and worst > tol:
        text = f"Inaccurate: the worst relative error, {worst:.1e}, is above tol = {tol:g}."
        cure = "Check the potential, the nucleus and the mass, and then refine the grid."
        return "inaccurate", [Finding("inaccurate", text, cure), *findings]
    how = "Clean by count" if ladder.is_only_counted else "Clean"
    clean = Finding("clean", f"{how}: no level is surplus, and none was skipped.")
    return "clean", [clean, *findings]


def audit_output(
    problem: Problem,
    output: SolverOutput,
    stated: Mapping[str, Any],
    tol: float | None,
    refusal: Finding | None = None,
) -> Audit:
    """With a `refusal`, the levels are listed and not judged."""
    if not (tol is None or (isinstance(tol, numbers.Real) and 0 < tol < 1)):
        raise SettingsError(
            f"tol = {shown(tol)} cannot be used: give a relative error between 0 and 1."
        )
    converted, misfit = _converted(problem, output, stated)
    ladder, places = converted.ladder, converted.places.tolist()
    raised = objections(converted, _wording(converted), output)
    if reason := refusal or misfit:
        is_explained = (
            reason.kind == "no fit" and raised and raised[0].finding.kind == "out of step"
        )
        first = raised[0].finding if is_explained else reason
        raised = [Objection(first, range(len(places)))]
    levels = _withdrawn(converted, raised) if raised else ladder.levels
    errors = [
        abs(ladder.energies[i] / ladder.truth[k] - 1)
        for i in ladder.measured
        if (k := levels[i].true_index) is not None
    ]
    worst, counts = float(max(errors)) if errors else None, dict[str, Any]()
    if raised:
        outcome: Outcome = "undecided"
        findings = [each.finding for each in raised]
    else:
        outcome, findings = _decided(converted, worst or 0, tol)
        counts["surplus"] = ladder.surplus
        for name, states in (("missing", ladder.missing), ("squeezed", ladder.squeezed)):
            counts[name] = tuple(state_name(problem.kappa, k) for k in states)
    by_place = dict(zip(places, levels, strict=True))
    for level in converted.unjudged:
        by_place[level] = AuditJudgement("unresolved", "It could be bound, but was not judged.")
    for level, kappas in converted.others.items():
        by_place[level] = AuditJudgement("unresolved", f"It belongs to {_either(kappas)}.")
    reached = max([0, *ladder.places.values(), *(level.true_index or 0 for level in levels)])
    samples = ladder.case.comparison.coefficients if ladder.case else None
    return Audit(
        problem=ladder.problem,
        eigenvalues=converted.values,
        judgements=tuple(by_place.get(i, NOT_BOUND) for i in range(output.count)),
        bound=tuple(places),
        truth=converted.truth[: reached + 1],
        r=converted.r,
        functions=None if samples is None else samples.reshape(2, converted.r.size, -1),
        conventions=converted.conventions,
        assumed=_assumed(problem, output, converted.conventions, stated),
        outcome=outcome,
        findings=(*findings, *_remarks(problem, converted)),
        worst_error=worst,
        other_kappas=tuple(sorted({each[0] for each in converted.others.values()})),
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
    tol: float | None = None,
) -> Audit:
    """Judge the output of any solver of the radial Dirac equation.

    The levels may come in any order, with any size or complex phase, and with both continua. A
    convention that is left as None is ours, unless the equation confirms another; `Audit.assumed`
    reports it. Levels that solve the equation of another κ are set aside.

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
    r_unit : {"bohr", "Å", "fm", "compton", "1/MeV"}, optional
        Of the radii. The last two are ħ/mc and ħc/MeV.
    divided_by_r : bool, optional
        Whether the functions are F/r and G/r.
    swapped : bool, optional
        Whether the small component comes first.
    G_scale : float, optional
        The factor that turns the solver's small component into ours, for which
        c(F′ + κF/r) = (E − V + S + 2mc²)G. It is −1 for the opposite sign.
    tol : float, optional
        If a genuine level's relative error is larger, the outcome is "inaccurate".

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
    return audit_output(problem, checked_output(energies, r, F, G, r_G), stated, tol)
