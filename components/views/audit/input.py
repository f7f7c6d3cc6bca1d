"""What "Your solver" judges: a visitor's file with its conventions, or a sample."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakKeyDictionary

from dirac_core import Problem, audit
from dirac_core.auditing.convention_search import TwoMeaningsError
from dirac_core.auditing.conventions import known_G_scales
from dirac_core.auditing.files import audit_contents, read_files
from dirac_core.auditing.finite_differences import CURING_WILSON, central_differences
from dirac_core.auditing.report import Audit
from dirac_core.settings import Setting
from dirac_core.units import ENERGY_CHOICES, LENGTH_CHOICES

from ...workers import Job, Threads
from ..common.uploads import Upload, UploadSetting
from ..common.visit import Visit, option
from .preview import USE, Preview

_MOST_VALUES = 1_000_000  # in F, and in G: a compressed file may hold far more than its size


@dataclass(frozen=True)
class Meaning:
    """An entry of a choice, and the keywords that it stands for."""

    label: str
    keywords: Mapping[str, Any] = field(default_factory=dict)


def _convention(name: str, label: str, meanings: Mapping[str, Meaning], help: str) -> Setting:
    return option(f"output_{name}", label, {"auto": Meaning("detect"), **meanings}, help)


def _switch(keyword: str, **labels: str) -> dict[str, Meaning]:
    """The first of the two labels is for False."""
    return {key: Meaning(labels[key], {keyword: bool(i)}) for i, key in enumerate(labels)}


_UNIT_NAMES = {"mc2": "mc²", "angstrom": "Å", "compton": "ħ/mc"}
_G_SCALES = [sign + size for size in known_G_scales(Problem(Z=1, kappa=-1)) for sign in ("", "-")]
CONVENTIONS = (
    _convention(
        "energies",
        "Energies are",
        {
            "plain": Meaning("λ − mc²", {"rest_energy": False, "binding": False}),
            "total": Meaning("λ, with mc²", {"rest_energy": True, "binding": False}),
            "binding": Meaning("binding energies", {"rest_energy": False, "binding": True}),
        },
        "Whether the file's energies include the rest energy, or are positive when bound.",
    ),
    _convention(
        "units",
        "Energies in",
        {unit: Meaning(_UNIT_NAMES.get(unit, unit), {"units": unit}) for unit in ENERGY_CHOICES},
        "The unit of the file's energies.",
    ),
    _convention(
        "r_unit",
        "Radii in",
        {unit: Meaning(_UNIT_NAMES.get(unit, unit), {"r_unit": unit}) for unit in LENGTH_CHOICES},
        "The unit of the file's radii.",
    ),
    _convention(
        "functions",
        "Functions",
        _switch("divided_by_r", plain="F and G", divided="F/r and G/r"),
        "Our F and G are r times the radial functions.",
    ),
    _convention(
        "first",
        "First comes",
        _switch("swapped", large="the large one", small="the small one"),
        "Which component the file gives first. Some codes call the large one G.",
    ),
    _convention(
        "scale",
        "Multiply G by",
        {name: Meaning(name.replace("-", "−"), {"G_scale": name}) for name in _G_SCALES},
        "The factor that turns the file's small component into ours.",
    ),
    option(
        "output_tol",
        "Allowed error",
        {"any": Meaning("any")}
        | {f"1e-{k}": Meaning(f"1e-{k}", {"tol": float(f"1e-{k}")}) for k in range(2, 11)},
        "A genuine level with a larger relative error makes the outcome inaccurate.",
    ),
)
OUTPUT = UploadSetting(
    name="output",
    label="Your solver's output",
    help="An .npz file or a text table, or several. They are held only while this tab is open.",
    takes_several=True,
    most_megabytes=16,
    options=tuple(spec.name for spec in (USE, *CONVENTIONS)),
)
SAMPLES = {
    "none": Meaning("none"),
    "doubled": Meaning("Sample: doubled", {"wilson": 0.0}),
    # Wilson's term costs accuracy: on the usual radii, element 118's top level is over 1% off.
    "wilson": Meaning("Sample: cured", {"wilson": CURING_WILSON, "points": 500}),
}
SAMPLE = option("sample", "Sample", SAMPLES, "Output of central differences, if there is no file.")


@dataclass(frozen=True)
class Examined:
    """A report, or else the question that has to be answered first."""

    report: Audit | None
    question: str = ""
    preview: Preview | None = None  # of the first file; the roles hold for all
    Z: float | None = None  # that the file states
    kappas: tuple[int, ...] = ()  # that it states, or that its functions show
    asks_for_roles: bool = False


# The last audit of each file, so that a click on a level judges nothing again. It goes when the
# visitor's settings let go of the file.
_LATEST: WeakKeyDictionary[Upload, tuple[Hashable, Examined | None]] = WeakKeyDictionary()


def stated_conventions(visit: Visit) -> dict[str, Any]:
    """As keywords of `audit`."""
    stated: dict[str, Any] = {}
    for spec in CONVENTIONS:
        stated |= (spec.choices or {})[visit.values[spec.name]].keywords
    if name := stated.get("G_scale"):
        size = known_G_scales(visit.problem)[name.removeprefix("-")]
        stated["G_scale"] = -size if name.startswith("-") else size
    return stated


def _audit_upload(
    problem: Problem, upload: Upload, use: str | None, stated: tuple[tuple[str, Any], ...]
) -> Examined:
    files = upload.files()
    names, most_values = [each.name for each in files], _MOST_VALUES // len(files)
    contents = read_files([each.data for each in files], names, use=use, most_values=most_values)
    report, question = None, next((each.question for each in contents if each.question), "")
    roles = [each.layouts[0].roles if each.layouts else each.given for each in contents]
    asks_for_roles = bool(question)
    if not question:
        try:
            report, layouts = audit_contents(problem, contents, **dict(stated))
            roles = [layout.roles for layout in layouts]
        except TwoMeaningsError as error:
            question = str(error).partition("?")[0] + "? Choose above, or give more levels."
    kappas = [kappa for each in contents for kappa in each.kappas]
    return Examined(
        report,
        question,
        Preview.of(contents[0], roles[0]),
        next((each.stated["Z"] for each in contents if "Z" in each.stated), None),
        tuple(dict.fromkeys((*kappas, *(report.other_kappas if report else ())))),
        asks_for_roles,
    )


def _audit_sample(problem: Problem, sample: str) -> Examined:
    return Examined(audit(problem, *central_differences(problem, **SAMPLES[sample].keywords)))


async def audited(visit: Visit) -> Examined | None:
    """None if there is neither a file nor a sample."""
    upload: Upload | None = visit.values["output"]
    if upload is None:
        sample = visit.values["sample"]
        job = Job(_audit_sample, (visit.problem, sample), visit.lane)
        return None if sample == "none" else await visit.workers.run(job)
    asked = visit.values[USE.name], tuple(stated_conventions(visit).items())
    before, examined = _LATEST.get(upload, (None, None))
    # A potential that is a Python function may have changed and still be the same object.
    if examined is None or isinstance(visit.workers, Threads) or before != (visit.problem, asked):
        _LATEST[upload] = _, examined = None, None  # a report can be as large as its file
        lane = upload.lane("sweep")
        job = Job(_audit_upload, (visit.problem, upload, *asked), lane, is_private=True)
        examined = await visit.workers.run(job)
        _LATEST[upload] = (visit.problem, asked), examined
    return examined
