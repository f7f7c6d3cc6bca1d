"""The cures' scores on one problem: as a table, and in a sentence."""

import tomllib
from collections.abc import Mapping
from importlib.resources import files

from dirac_core import Method, SpectralSum
from dirac_core.studies.cures import CURES, PAPER, Score, degree
from dirac_core.studies.schemes import SCHEMES

from ...plots.chart import Changes
from ...plots.model.quantities import count_of, signed, tiny
from ..common.scene import Row, Table, request

NOTES = tomllib.loads(files(__package__).joinpath("notes.toml").read_text("utf-8"))
# None: refused. A cure still being solved is absent.
Scores = Mapping[str, Score | None]
Sums = Mapping[str, SpectralSum | None]

_COLUMNS = (
    *("Cure", "Spurious", "Worst error", "Polarizability error", "Degree", "Unknowns"),
    *("Against the paper's τ", "Unresolved", "Time", "Proved clean"),
)


def note_on(key: str) -> dict[str, str]:
    """A cure that has no entry in notes.toml yet still gets its column."""
    label = SCHEMES[key].label
    return {"name": label, "column": label, "theorem": "", "about": "", **NOTES.get(key, {})}


def in_compare(method: Method) -> Changes:
    return {**method.as_dict(), "view": "compare", "left": "plain", "left_order": None}


def _times(ratio: float) -> str:
    return f"{float(f'{ratio:.2g}'):,.10g}"


def _accuracy(ours: Score, paper: Score, same_degree: bool) -> str:
    if not same_degree:
        return "lower degree"
    if paper.is_clearly_less_accurate(ours):
        return f"{_times(paper.error / ours.error)}× as accurate"
    if ours.is_clearly_less_accurate(paper):
        return f"{_times(ours.error / paper.error)}× the error"
    return "about as accurate"


def _standing(ours: Score, paper: Score | None) -> str:
    if paper is None or ours is paper:
        return ""
    if not ours.is_clean:
        return "worse: not clean" if paper.is_clean else "neither is clean"
    accuracy = _accuracy(ours, paper, degree(ours.point.method) >= degree(paper.point.method))
    if not paper.is_clean:
        return f"clean; {accuracy}"
    if degree(ours.point.method) > degree(paper.point.method):
        return accuracy  # but not better or worse, since it has the higher degree
    if ours.beats(paper):
        return f"better: {accuracy}"
    return f"worse: {accuracy}" if paper.beats(ours) else "about the same"


def _sum_error(found: SpectralSum | None) -> str:
    if found is None:
        return ""
    size = abs(found.relative_error)
    return f"{signed(100 * size, '.2g')}%" if size >= 0.01 else tiny(size)


def _row(key: str, method: Method, scores: Scores, sums: Sums) -> Row:
    note, found = note_on(key), scores.get(key)
    cells = {
        "Cure": note["name"],
        "Polarizability error": _sum_error(sums.get(key)),
        "Degree": str(degree(method)),
        "Proved clean": note["theorem"],
    }
    tone = ""
    if found:
        point = found.point
        cells |= {
            "Spurious": str(point.spurious),
            "Worst error": tiny(point.worst_error) if point.worst_error < 1 else "a level is lost",
            "Unknowns": str(point.unknowns),
            "Against the paper's τ": _standing(found, scores.get(PAPER)),
            "Unresolved": str(point.unresolved),
            "Time": f"{1e3 * (point.seconds or 0):.0f} ms",
        }
        tone = "spurious" if point.spurious else "unresolved" if point.unresolved else ""
    elif key in scores:
        cells["Against the paper's τ"] = "refused: click to see why"
    return Row([cells.get(column, "") for column in _COLUMNS], tone, request(in_compare(method)))


def scorecard(methods: Mapping[str, Method], scores: Scores, sums: Sums) -> Table:
    is_even = degree(methods[PAPER]) == degree(methods["kinetic"])
    fairness = "" if is_even else " The comparison favours the splines, whose degree is higher."
    return Table(
        "Scorecard",
        _COLUMNS,
        [_row(key, method, scores, sums) for key, method in methods.items()],
        "Below: how each cure works, and a button that makes it fail. Click a row to "
        f"open it in Compare. The polarizability is the ground state's.{fairness}",
    )


def _counted(count: int, verb: str) -> str:
    return f"{count or 'none'} {verb}{'s' * (count <= 1)}"


def headline(scores: Scores) -> str:
    if len(scores) < len(CURES):
        return "Solving the same problem with each cure…"
    solved = {key: found for key, found in scores.items() if found}
    clean = {key: found for key, found in solved.items() if found.is_clean and key != "galerkin"}
    plain, paper = solved.get("galerkin"), solved.get(PAPER)
    said = f"Galerkin has {count_of(plain.point.spurious, 'spurious level')}. " if plain else ""
    cures = len(CURES) - 1
    giving = f"Of {cures} cures, {_counted(len(clean), 'give')}"
    said += f"{f'All {cures} cures give' if len(clean) == cures else giving} only true levels"
    if solved and all(found.point.unresolved for found in solved.values()):
        return "Every cure leaves levels unresolved here, so none can be judged."
    if not (clean and paper):
        return f"{said}."
    if paper.point.spurious and (order := paper.point.method.order) > 1:
        return f"{said}; the paper's τ is made for degree 1, not {order}."
    if any(degree(found.point.method) > degree(paper.point.method) for found in clean.values()):
        return f"{said}."  # a ranking would be one of degrees
    better = sum(found.beats(paper) for found in clean.values())
    return f"{said}; {_counted(better, 'beat')} the paper's."
