"""Names of elements and states."""

from collections.abc import Sequence

# Symbol and the mass number of the most abundant, or a long-lived, isotope.
_ISOTOPES = """
H-1 He-4 Li-7 Be-9 B-11 C-12 N-14 O-16 F-19 Ne-20 Na-23 Mg-24 Al-27 Si-28 P-31 S-32 Cl-35 Ar-40
K-39 Ca-40 Sc-45 Ti-48 V-51 Cr-52 Mn-55 Fe-56 Co-59 Ni-58 Cu-63 Zn-64 Ga-69 Ge-74 As-75 Se-80
Br-79 Kr-84 Rb-85 Sr-88 Y-89 Zr-90 Nb-93 Mo-98 Tc-98 Ru-102 Rh-103 Pd-106 Ag-107 Cd-114 In-115
Sn-120 Sb-121 Te-130 I-127 Xe-132 Cs-133 Ba-138 La-139 Ce-140 Pr-141 Nd-142 Pm-145 Sm-152 Eu-153
Gd-158 Tb-159 Dy-164 Ho-165 Er-166 Tm-169 Yb-174 Lu-175 Hf-180 Ta-181 W-184 Re-187 Os-192 Ir-193
Pt-195 Au-197 Hg-202 Tl-205 Pb-208 Bi-209 Po-209 At-210 Rn-222 Fr-223 Ra-226 Ac-227 Th-232 Pa-231
U-238 Np-237 Pu-244 Am-243 Cm-247 Bk-247 Cf-251 Es-252 Fm-257 Md-258 No-259 Lr-266 Rf-267 Db-268
Sg-269 Bh-270 Hs-269 Mt-278 Ds-281 Rg-282 Cn-285 Nh-286 Fl-289 Mc-290 Lv-293 Ts-294 Og-294
"""
SYMBOLS = tuple(isotope.split("-")[0] for isotope in _ISOTOPES.split())
_MASS_NUMBERS = tuple(int(isotope.split("-")[1]) for isotope in _ISOTOPES.split())
_ORBITAL_LETTERS = "spdfghiklmnoqrtuvwxyz"


def listed(items: Sequence[object], most: int = 6) -> str:
    """Such as "1, 2 and 3", or "1, 2 and 5 more"."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most} more")
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def element_symbol(Z: float) -> str:
    """Empty if no element has this charge."""
    return SYMBOLS[int(Z) - 1] if Z in range(1, len(SYMBOLS) + 1) else ""


def ion_name(Z: float) -> str:
    return f"{symbol} (Z = {Z})" if (symbol := element_symbol(Z)) else f"Z = {Z}"


def usual_mass_number(Z: float) -> int:
    """A for a common isotope; past the last known element, 2.5 nucleons a proton."""
    return _MASS_NUMBERS[max(round(Z), 1) - 1] if len(SYMBOLS) >= Z else round(2.5 * Z)


def orbital_momentum(kappa: int) -> int:
    return kappa if kappa > 0 else -kappa - 1


def symmetry_name(kappa: int) -> str:
    """The letter and j of a κ: +2 is d3/2."""
    ell = orbital_momentum(kappa)
    letter = _ORBITAL_LETTERS[ell] if ell < len(_ORBITAL_LETTERS) else f"[l={ell}]"
    return f"{letter}{2 * abs(kappa) - 1}/2"


def state_name(kappa: int, index: int) -> str:
    """The name of the true level `index` (from 0) of a κ: (+2, 0) is 3d3/2."""
    return f"{orbital_momentum(kappa) + 1 + index}{symmetry_name(kappa)}"
