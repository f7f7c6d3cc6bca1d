"""Physical constants (CODATA 2022), and every unit that is read or written."""

import re
from collections.abc import Collection

from .errors import SettingsError

SPEED_OF_LIGHT = 137.035999177
FM_PER_BOHR = 52917.7210544
EV_PER_HARTREE = 27.211386245981
MUON_MASS = 206.7682827
NUCLEON_MASS = 1838.683662  # the neutron's

# How many of each unit make a hartree, or a bohr.
PER_HARTREE = {
    "hartree": 1.0,
    "Ry": 2.0,
    "eV": EV_PER_HARTREE,
    "keV": EV_PER_HARTREE / 1e3,
    "MeV": EV_PER_HARTREE / 1e6,
}
PER_BOHR = {"bohr": 1.0, "Å": FM_PER_BOHR / 1e5, "fm": FM_PER_BOHR}
# The natural units, mc² and ħ/mc, have a size only where there is a problem to give m and c.
ENERGY_CHOICES = (*PER_HARTREE, "mc2")
LENGTH_CHOICES = (*PER_BOHR, "compton", "1/MeV")  # the last is ħc/MeV
# The page's menu. Exported scripts import it.
ENERGY_UNITS = {name: PER_HARTREE[name] for name in ("hartree", "eV", "MeV")}

ATOMIC_UNITS = r"a\.?\s?u\.?|atomic units"
_SPELLINGS = {  # patterns, in any case
    "hartree": rf"hartrees?|ha|e_?h|{ATOMIC_UNITS}",
    "Ry": "ry(d|dbergs?)?",
    "eV": "ev",
    "keV": "kev",
    "MeV": "(?-i:(?!meV))mev",  # meV is a billion times less
    "mc2": r"mc(\^?2|²)",
    "bohr": rf"bohrs?|a_?0|a_?b|{ATOMIC_UNITS}",
    "Å": "[aå]|[aå]ng(str(o|ö|oe)ms?)?",
    "fm": "fm|fermis?",
    "compton": "compton",
    "1/MeV": r"1/mev|mev\^?[({]?-1[)}]?",
}


def spelled_unit(word: str, choices: Collection[str]) -> str | None:
    """The one of these units that a word spells, if any: "Ry" for "rydbergs"."""
    return next((u for u in choices if re.fullmatch(_SPELLINGS[u], word.strip(), re.I)), None)


def checked_unit(
    given: object, choices: Collection[str] = ENERGY_CHOICES, setting: str = "units"
) -> str:
    """The proper name of a unit that a user gave, or a SettingsError that names the setting."""
    if isinstance(given, str) and (unit := spelled_unit(given, choices)):
        return unit
    raise SettingsError(
        f"{setting} = {repr(given)[:40]} cannot be used: give one of {', '.join(choices)}."
    )


def per_hartree(units: str, rest_energy: float) -> float:
    """How many of a unit of energy make a hartree, for a particle with this mc² in hartree."""
    return PER_HARTREE.get(checked_unit(units)) or 1 / rest_energy


def per_bohr(unit: str, mass: float, c: float) -> float:
    """How many of a unit of length make a bohr, for a particle of this mass."""
    return (PER_BOHR | {"compton": mass * c, "1/MeV": 1 / (c * PER_HARTREE["MeV"])})[unit]
