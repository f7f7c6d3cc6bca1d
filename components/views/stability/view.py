"""Why spurious levels arise and how τ removes them: the studies of Stability."""

from dataclasses import replace

from dirac_core import Problem, SettingsError
from dirac_core.export import as_code
from dirac_core.settings.method import BASES
from dirac_core.studies.cures import about_unknowns
from dirac_core.studies.stability.dial import dial_method
from dirac_core.studies.stability.dispersion import dispersion_relation, zigzag_levels
from dirac_core.studies.stability.profiles import condition_numbers, grid_numbers, tau_profiles
from dirac_core.studies.stability.spectrum import Spectrum, whole_spectrum

from ...plots.charts import mechanism
from ...plots.charts.spectrum import complex_chart, spectrum_chart, tail_chart
from ...plots.model.quantities import count_of
from ...workers import Job
from ..common.scene import Scene, choice
from ..common.scripts import script, times
from ..common.visit import Scenes, View, Visit, option
from .dial import dial_scenes
from .regimes import COLOUR, MAP, map_scenes

_MOST_DENSE_UNKNOWNS = 2400

_OWN_GAP = (
    "The gap and its continua are drawn as for a potential that vanishes far away. If yours does "
    "not, its bound levels need not lie in that gap."
)
_FULL_SPECTRUM = (
    "With the full test function these eigenvalues are the levels' upper bounds. The energies in "
    "Compare are their Rayleigh quotients."
)
_PROFILES_INTRO = (
    "The paper likens spurious levels to the wiggles of a computed flow whose Péclet number "
    "exceeds 1. Dispersion explains them better."
)
_SPECTRUM_INTRO = (
    "Every eigenvalue of the matrices, in order. An ion's levels lie in the gap. The tail "
    "consists of the highest eigenvalues, where the paper reports close pairs under Lemma 2's τ."
)
_WHY = r"""
Galerkin's derivative compares a node's left neighbours with its right ones. In a zigzag they are
equal, so the zigzag looks flat and costs no kinetic energy. For a wave that is almost a zigzag, the
derivative comes out $u$ times too large and with the wrong sign.
So a zigzag times a smooth envelope obeys the Dirac equation
with $-u\,d/dr$ for $d/dr$, and has levels of its own: Sommerfeld's for the same Zα, with the radial
number $n_r$ made $u$ times as large,

$$\lambda = mc^2\Big[1 + \Big(\frac{Z\alpha}{|u|\,n_r + \gamma}\Big)^2\Big]^{-1/2},
\qquad \gamma = \sqrt{\kappa^2 - (Z\alpha)^2}.$$

The minus sign swaps $\kappa$ for $-\kappa$, which allows $n_r = 0$ when $\kappa > 0$: the
**coincidence** level. The rest are the **instilled** ones. The cell width appears nowhere.
"""


async def _dispersion_scenes(visit: Visit) -> Scenes:
    method = visit.method.with_shared_basis()
    method = dial_method(method) if method.is_galerkin else method
    relation = await visit.study(dispersion_relation, method=method)
    galerkin = await visit.solve(method.replace(stabilization="none", tau_scale=1.0))
    limits = (relation.zigzag_speed, float(galerkin.energies[-1]), float(galerkin.nodes[-1]))
    predicted = await visit.workers.run(Job(zigzag_levels, (visit.problem, *limits)))
    warnings = []
    if relation.blind_spots > 1 or relation.zigzag_speed < 0:
        warnings.append(
            "With clouds this wide, Galerkin's derivative vanishes at other wavelengths besides "
            "the zigzag's. Each such wavelength gives a spurious branch of its own, which the "
            "prediction leaves out."
        )
    if not visit.problem.is_bare:
        warnings.append(
            "The formula below holds only for a bare nucleus. For this potential, the prediction "
            "comes from solving the envelope's equation numerically."
        )
    elif visit.problem.is_finite:
        warnings.append("The prediction is for a point nucleus.")
    setup = (
        "from dirac_core.studies import dispersion_relation, zigzag_levels\n"
        f"method = {as_code(method)}\n"
        f"relation = dispersion_relation(problem, method, {visit.levels})\n"
        'plain = method.replace(stabilization="none")\n'
        f"galerkin = solve(problem, plain, levels={visit.levels})\n"
        "limits = relation.zigzag_speed, galerkin.energies[-1], galerkin.nodes[-1]"
    )
    energies = {
        "exact kinetic energy": "relation.exact",
        "Galerkin's kinetic energy": "relation.galerkin",
        "kinetic energy with tau": "relation.stabilized",
        "predicted spurious levels": "zigzag_levels(problem, *limits)",
        "computed spurious levels": "galerkin.spurious",
    }
    yield Scene(
        "Galerkin gives a zigzag no kinetic energy, so zigzags form a second set of bound levels.",
        [
            mechanism.dispersion_chart(relation, method),
            mechanism.prediction_chart(predicted, galerkin),
        ],
        "wide-narrow",
        prose=f"{_WHY} Here $u = {relation.zigzag_speed:.3g}$.",
        warnings=warnings,
        intro="A spurious state is a zigzag: a wave that flips its sign from one node to the next.",
        method=method,
        code=script(setup, {name: e + times(visit, "hartree") for name, e in energies.items()}),
    )


async def _profile_scenes(visit: Visit) -> Scenes:
    numbers = await visit.study(grid_numbers)
    swamped = int(((numbers.curves["Pe F"] > 1) | (numbers.curves["Pe G"] > 1)).sum())
    yield Scene(
        f"Convection dominates diffusion in {swamped} of {numbers.r.size} cells.",
        [
            mechanism.grid_number_chart(numbers, "Pe"),
            mechanism.grid_number_chart(numbers, "Da"),
            mechanism.tau_chart(await visit.study(tau_profiles)),
            mechanism.condition_chart(await visit.study(condition_numbers)),
        ],
        "four",
        intro=_PROFILES_INTRO,
        method=visit.method.with_shared_basis(),
        code=script(
            "from dirac_core.studies import condition_numbers, grid_numbers, tau_profiles\n"
            f"settings = problem, {as_code(visit.method)}, {visit.levels}\n"
            "numbers = grid_numbers(*settings)\n"
            "taus = tau_profiles(*settings).curves\n"
            'widths = taus.pop("h")',
            {
                "r": f"numbers.r{times(visit, 'bohr')}",
                "Peclet and Damkohler numbers": "list(numbers.curves.values())",
                "tau / h of each rule": "[abs(tau) / widths for tau in taus.values()]",
                "condition numbers": "list(condition_numbers(*settings).curves.values())",
            },
        ),
    )


def _spectrum_headline(problem: Problem, spectrum: Spectrum) -> str:
    others, count = spectrum.antiparticle_levels, spectrum.in_gap.size
    if problem.functions:
        return f"Of {spectrum.values.size} eigenvalues, {count} lie between −mc² and mc²."
    content = f"the {count} levels in the gap crowd toward its top"
    if others or not problem.is_bare:
        content = f"the particle has {count_of(count - others, 'level')} in it"
    if others:
        content += f", and the {others} lower levels are its antiparticle's"
    return f"Two continua with a gap of 2mc² between them; {content}."


async def _spectrum_scenes(visit: Visit) -> Scenes:
    method = visit.method
    unknowns = about_unknowns(method)
    if unknowns > _MOST_DENSE_UNKNOWNS:
        most = method.n * _MOST_DENSE_UNKNOWNS // unknowns
        raise SettingsError(
            f"n = {method.n} is too large for the whole spectrum on this page. Use n = "
            f"{most} or less, or call full_spectrum from Python."
        )
    job = Job(whole_spectrum, (visit.problem, method), "heavy" if unknowns > 400 else "quick")
    if not visit.workers.is_ready(job):
        yield Scene(
            f"Finding all of about {unknowns} eigenvalues…", progress=(0, 1), intro=_SPECTRUM_INTRO
        )
    spectrum = await visit.workers.run(job)
    plots = [spectrum_chart(spectrum, method), tail_chart(spectrum)]
    if spectrum.values.imag.any():
        plots.append(complex_chart(spectrum))
    yield Scene(
        _spectrum_headline(visit.problem, spectrum),
        plots,
        "wide-narrow",
        warnings=[_OWN_GAP] if visit.problem.functions else [],
        intro=_SPECTRUM_INTRO,
        code=script(
            "from dirac_core.studies import whole_spectrum\n"
            f"spectrum = whole_spectrum(problem, {as_code(method)})",
            {
                "eigenvalues": f"spectrum.values.real{times(visit, 'hartree')}",
                "gaps in the tail (%)": "100 * spectrum.tail_gaps",
            },
        ),
    )


_STUDIES = {
    "dial": View("τ dial", dial_scenes),
    "map": View("Map", map_scenes),
    "why": View("Why: dispersion", _dispersion_scenes),
    "profiles": View("Péclet, τ, conditioning", _profile_scenes),
    "spectrum": View("Whole spectrum", _spectrum_scenes),
}
STUDY = option(
    "study", "Study", _STUDIES, "Ways to see why spurious levels arise, and what τ does."
)


async def _scenes(visit: Visit) -> Scenes:
    study, method, notes = visit.values["study"], visit.method, []
    has_splines = "stabilization" in method.ignored
    if study != "spectrum" and (has_splines or (study, method.basis) == ("map", "fem")):
        name = BASES[method.basis].name
        notes = [f"This study does not apply to {name}, so it shows clouds instead."]
    if method.is_full and study == "spectrum":
        notes.append(_FULL_SPECTRUM)
    elif method.is_full and (study != "map" or visit.values["map"] == "tau"):
        notes.append("The full test function has no τ to study, so this shows the paper's τ.")
    async for scene in _STUDIES[study].scenes(visit):
        toolbar = [choice(STUDY, visit.values, "pills"), *scene.toolbar]
        yield replace(scene, toolbar=toolbar, warnings=[*notes, *scene.warnings])


VIEW = View("Stability", _scenes, (STUDY, MAP, COLOUR))
