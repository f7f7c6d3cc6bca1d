"""What the columns of a potential's table hold and in which units, and the words that say so."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..arrays import Floats
from ..errors import SettingsError
from ..units import ATOMIC_UNITS, PER_BOHR, PER_HARTREE, spelled_unit
from .text_table import RADIUS, UNIT

HOLDS = {"V": "V", "rV": "r·V", "charge": "a charge, −r·V"}
CHOICES: dict[str, Mapping[str, object]] = {
    "holds": HOLDS,
    "r_unit": PER_BOHR,
    "energy_unit": PER_HARTREE,
}
_HOLDS_SPELLINGS = {"V": "[vs]", "rV": r"r\s?[*·×]?\s?[vs]", "charge": "charge"}

_SUFFIX = r"(?:_?(?:tot(?:al)?|eff|scf|ks|vec(?:tor)?|v|r|0))?"
VECTOR = rf"(?:v|u_?v|pot|potential){_SUFFIX}"
SCALAR = r"(?:s|[vu]_?s|scalar(?:_?potential)?)"
_EITHER = rf"(?:{VECTOR}|{SCALAR}|u{_SUFFIX})"
# r times a potential of any name, such as r*Vloc or RVEL. It does not single a column out.
_R_TIMES_ANY = re.compile(r"r[*·×._]?v(?:[a-z]{1,3}|_[\w+]+)|r[*·×]v[a-z_]+|v[a-z_]+[*·×]r")
_CHARGE = r"z_?(?:eff|p|r)?|(?:effective)?charge|q"
# A density, a wavefunction, V + S, or a potential with some other factor.
_SOMETHING_ELSE = re.compile(
    r"rho|ρ|dens|psi|ψ|wave|^(?:4pi|[infgp]$|-[\d.*]*[a-z]|2\W*[rvuz]|r\W*2|r[*·×]|[vs][+-][vs]$)"
)
_OTHER_UNIT = r"[cmμu]?m|k|k?j(?:/mol)?|kcal(?:/mol)?|cm\W*1|1/cm|m(?:ry|ha?)|[kmgt]?hz"
_UNIT = re.compile(
    rf"(?<![^\W_])(?:{UNIT}|(?<=[(\[/])(?:A|{_OTHER_UNIT})(?=[)\]]|$)|(?<=r_)A$)(?![^\W_])",
    re.I,
)
_ANY_ATOMIC = re.compile(ATOMIC_UNITS, re.I)  # Rydberg's are atomic units too
_BRACKETS = re.compile(r"[(\[][^)\]]*[)\]]")

# In a title, "0.3 Å", "Fermi nucleus" and "radius (fm) = 5.8" say nothing of the columns.
_UNIT_IN_PROSE = re.compile(
    rf"(?:\bin|\bunits?\W*(?:of|are|is)?)\s*({UNIT})(?![^\W_]|\W*[=:]\s*[-\d])"
    rf"|(?:[(\[/_,]|\band|^\W*)\s*({UNIT})(?=\s*(?:[,;)\]]|and\b|$))(?!\W*[=:]\s*[-\d])"
    r"|\b(ry|ryd|rydbergs?|[km]?ev|fm|angstroms?) (?:atomic )?units",
    re.I,
)
_HOLDS_IN_PROSE = {
    "rV": re.compile(
        r"\br\s?[*·×]\s?[VS]\b|\brV\b|\b[VS](\(r\))?\s?[*·×]\s?r\b|\br times|times r\b", re.I
    ),
    "charge": re.compile(r"\b(Z_?eff\b|effective (nuclear )?charge)(?!\s*[=:]\s*\d)", re.I),
}


def _choice(option: str, word: str) -> str | None:
    """The choice of `option` that a word spells, if any."""
    if option != "holds":
        return spelled_unit(word, CHOICES[option])
    spellings = _HOLDS_SPELLINGS.items()
    return next((name for name, form in spellings if re.fullmatch(form, word.strip(), re.I)), None)


def checked_options(**options: object) -> dict[str, str]:
    """Those of holds, r_unit and energy_unit that are not None, in their proper spelling."""
    checked = {}
    for option, given in options.items():
        if given is not None:
            if not isinstance(given, str) or (name := _choice(option, given)) is None:
                raise SettingsError(
                    f"{option} = {repr(given)[:40]} cannot be used: give one of "
                    f"{', '.join(CHOICES[option])}."
                )
            checked[option] = name
    return checked


@dataclass(frozen=True)
class Meaning:
    holds: str = "V"
    r_unit: str = "bohr"
    energy_unit: str = "hartree"

    def __str__(self) -> str:
        unit = {"V": self.energy_unit, "rV": f"{self.energy_unit}·{self.r_unit}", "charge": "e"}
        return f"r in {self.r_unit} and {HOLDS[self.holds]}, in {unit[self.holds]}"

    def radii(self, r: Floats) -> Floats:
        """In bohr."""
        return r / PER_BOHR[self.r_unit]

    def potential(self, r: Floats, column: Floats) -> Floats:
        """V in hartree, from both columns as they were given. A charge counts protons."""
        if self.holds == "charge":
            return -column / self.radii(r)
        return (column / r if self.holds == "rV" else column) / PER_HARTREE[self.energy_unit]


def _quantity(name: str) -> str:
    """A column's name without its argument and its unit: "r*v" of "r * V(r) [Ry]"."""
    bare = _UNIT.sub("", _BRACKETS.sub("", name))
    return re.sub(r"\bin\s*$|\s", "", bare).strip("_/*·,.#!%$").lower()


def held(name: str, symbol: str = _EITHER) -> str | None:
    """What a column of this name holds, if that is clear. `symbol` is a pattern for V or for S."""
    quantity = _quantity(name)
    if re.fullmatch(symbol, quantity):
        return "V"
    if re.fullmatch(rf"r[*·×._]?{symbol}|{symbol}[*·×]r", quantity):
        return "rV"
    return "charge" if re.fullmatch(rf"{_CHARGE}|-r[*·×]?{symbol}", quantity) else None


def is_radius(name: str) -> bool:
    return bool(RADIUS.match(name) and not held(name)) or _quantity(name) == "x"


def are_names(r_name: str, name: str) -> bool:
    """Whether two words head two columns, and are not a title such as "Thomas-Fermi potential"."""
    return is_radius(r_name) or bool(r_name and name and not _quantity(r_name + " " + name))


def is_lone_name(line: str) -> bool:
    """Whether a line is just the name of a potential, as "V (Ry)"; not "Rydberg potential"."""
    return bool(held(line)) and not _UNIT.match(line.lstrip("#!% "))


def stated(r_name: str, name: str) -> dict[str, str]:
    """What the names of the two columns settle. A word that is none of our choices stays as it is.

    A bare V settles nothing, since people write it over r·V too.
    """
    options, holds = {}, held(name) or ("rV" if _R_TIMES_ANY.fullmatch(_quantity(name)) else None)
    if holds in ("rV", "charge"):
        options["holds"] = holds
    elif not holds and _SOMETHING_ELSE.search(_quantity(name)):
        options["holds"] = name
    for unit in _UNIT.findall(_ANY_ATOMIC.sub("", r_name)):
        options["r_unit"] = _choice("r_unit", unit) or unit
    for unit in _UNIT.findall(_ANY_ATOMIC.sub("", name)):
        if (length := _choice("r_unit", unit)) is None:
            options["energy_unit"] = _choice("energy_unit", unit) or unit
        elif options.setdefault("r_unit", length) != length or holds != "rV":
            return options | {"energy_unit": name}  # only r·V may be in MeV·fm, with r in fm
    return options


def unknown_units(r_name: str, name: str) -> Iterator[tuple[str, str]]:
    """The option and the word, where a name has one in brackets that is no unit we know."""
    for option, each in (("r_unit", r_name), ("energy_unit", name)):
        for word in _BRACKETS.findall(each):
            if not _UNIT.search(word) and not re.fullmatch(
                r"\W*(r_?\w?|[ixe]|tot(al)?|\d*)\W*", word, re.I
            ):
                yield option, word


def hints(line: str) -> Iterator[tuple[str, str, str]]:
    """What a title or a comment suggests: the option, its value, and the words that say so."""
    for holds, form in _HOLDS_IN_PROSE.items():
        if match := form.search(line):
            yield "holds", holds, match[0]
    for word in map("".join, _UNIT_IN_PROSE.findall(line)):
        is_length = word.lower() in ("nm", "pm") or _choice("r_unit", word)
        option = "r_unit" if is_length else "energy_unit"
        yield option, _choice(option, word) or word, word
