"""The names that a formula may use, and its text as tokens, each with its place as typed."""

import difflib
import math
import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import Any, Literal, NamedTuple

import numpy as np
from scipy.special import erf, erfc

from ...units import FM_PER_BOHR, PER_HARTREE

# A formula may come from an address, so these bound its cost and the depth of recursion.
MOST_CHARACTERS = 500
MOST_BRACKETS = 20  # inside one another
OPERATOR_CURE = "Put * or + before this (in a web address, + is %2B)."

_VARIABLES = ("r", "Z", "c", "mass")  # the radius, and the settings of these names
UNITS = {  # in bohr or in hartree
    "bohr": 1.0,
    "fm": 1 / FM_PER_BOHR,
    "angstrom": 1e5 / FM_PER_BOHR,
    "nm": 1e6 / FM_PER_BOHR,
    **{unit: 1 / count for unit, count in PER_HARTREE.items()},
}
_EULER = "e^"  # only ever the base of a power, since e alone may be the electron's charge
CONSTANTS = {"pi": math.pi, _EULER: math.e, **UNITS}

_OF_ONE_ARGUMENT = ("exp", "expm1", "log", "log10", "log1p", "sqrt", "abs", "sign")
_TRIGONOMETRIC = ("sin", "cos", "tan", "sinh", "cosh", "tanh", "arcsin", "arccos", "arctan")
# By name: the function, and how many arguments it takes.
FUNCTIONS: dict[str, tuple[Callable[..., Any], int]] = {
    **{name: (getattr(np, name), 1) for name in (*_OF_ONE_ARGUMENT, *_TRIGONOMETRIC)},
    "sech": (lambda x: 1 / np.cosh(x), 1),
    "csch": (lambda x: 1 / np.sinh(x), 1),
    "coth": (lambda x: 1 / np.tanh(x), 1),
    "erf": (erf, 1),
    "erfc": (erfc, 1),
    "step": (lambda x: np.heaviside(x, 1.0), 1),
    "min": (np.minimum, 2),
    "max": (np.maximum, 2),
    "pow": (np.power, 2),
    "where": (np.where, 3),
}
# These have a jump or a kink where their argument, or the difference of their two, changes sign.
SWITCHES = ("abs", "sign", "step", "min", "max")

_OTHER_SPELLINGS = {
    "π": "pi",
    "å": "angstrom",
    "√": "sqrt",
    "ln": "log",
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan",
    "heaviside": "step",
    "theta": "step",
    "θ": "step",
    "minimum": "min",
    "maximum": "max",
    "if": "where",
}

_Kind = Literal["number", "name", "function", "operator", "open", "close", "comma"]

_SIGNS = {**dict.fromkeys("−–—‐‑", "-"), **dict.fromkeys("×·⋅∙∗", "*"), "÷": "/", "∕": "/"}
_OPERATORS = {"^": "**", "≤": "<=", "≥": ">="}
_SUPERSCRIPTS = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_FROM_SUPERSCRIPT = str.maketrans(_SUPERSCRIPTS, "-0123456789")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_LEFT_SIDE = re.compile(r" *(?:([A-Za-z]) *(?:\( *[rR] *\))? *)?=(?!=)")
_FACTOR = "(?:π|pi|[rZ])"
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?)"
    rf"|(?P<superscript>⁻?[{_SUPERSCRIPTS[1:]}]+)"
    # Factors that are run together, as in 2πr and Ze^(-r). But rc or rmax may be a name of its own.
    rf"|(?P<factor>{_FACTOR}(?={_FACTOR}*(?:\b|[{_SUPERSCRIPTS}]|e\^|(?:exp|sqrt|sin|cos)\()))"
    rf"|(?:np\.|numpy\.|math\.)?(?P<name>√|[^\W\d{_SUPERSCRIPTS}][^\W{_SUPERSCRIPTS}]*)"
    r"|(?P<operator>\*\*|[<>]=?|[-+*/^≤≥])|(?P<open>[(\[{])|(?P<close>[)\]}])|(?P<comma>,)"
    r"|(?P<other>[^ ])"
)
_NAMES = (*_VARIABLES, "pi", *UNITS, *FUNCTIONS)
# C may be any constant, R any radius, and meV is not MeV: their case is never guessed.
_BY_LOWER_CASE = {n.lower(): n for n in _NAMES if n not in ("c", "r")} | _OTHER_SPELLINGS
_HINTS = {
    "e": "Write exp(x) for the exponential; the electron's charge is 1",
    "x": "The radius is called r",
    "m": "The particle's mass is called mass",
    "alpha": "The fine-structure constant is 1/c",
    "α": "The fine-structure constant is 1/c",
    "mev": "Write MeV, or 0.001*eV",
    "|": "Write abs(x) for |x|",
    "=": "Give only the right-hand side, and compare with < or >",
    ";": "Give one expression, with commas between a function's arguments",
}


class Mistake(Exception):
    """What is wrong, and at which index of the text."""

    def __init__(self, place: int, reason: str) -> None:
        super().__init__(place, reason)
        self.place, self.reason = place, reason


class Token(NamedTuple):
    kind: _Kind
    text: str  # in its standard spelling
    place: int
    end: int


def _is_raised_or_lowered(character: str) -> bool:
    return unicodedata.decomposition(character).startswith(("<super>", "<sub>"))


def _plain(character: str) -> str:
    """One character for one, so that places stay as they were typed."""
    if _is_raised_or_lowered(character):
        return character
    if character.isspace() or unicodedata.category(character) == "Cf":  # such as a zero-width space
        return " "
    usual = unicodedata.normalize("NFKC", character)
    return _SIGNS.get(usual, usual) if len(usual) == 1 else character


def _name(word: str, match: re.Match[str]) -> str:
    text = match.string
    if word in _NAMES:
        return word
    if word == "R" and not re.search(r"(?<![A-Za-z])r(?![A-Za-z])", text):
        return "r"
    if word.lower() in _BY_LOWER_CASE and not word.startswith("me"):
        return _BY_LOWER_CASE[word.lower()]
    is_called = text[match.end() :].startswith("(")
    if word.lower() in _HINTS:
        hint = f"{_HINTS[word.lower()]}."
    elif len(word) > 1 and set(word) <= set("rZc"):
        hint = f"Did you mean {'*'.join(word)}?"
    elif near := difflib.get_close_matches(word, _NAMES, n=1, cutoff=0.7):
        hint = f"Did you mean {near[0]}?"
    elif len(word) > 1 and is_called:
        hint = f"The known functions are {', '.join(FUNCTIONS)}."
    else:
        hint = "Put a number in its place."
    noun = "function" if is_called else "name"
    raise Mistake(match.start(), f"{word[:20]} is not a known {noun}. {hint}")


def _scanned(text: str, start: int) -> Iterator[Token]:
    for place, character in enumerate(text):
        if _is_raised_or_lowered(character) and character not in _SUPERSCRIPTS:
            raise Mistake(place, f"{character} cannot be read. Write a power with ^, as in 2^r.")
    for match in _TOKEN.finditer(text, start):
        kind, span = match.lastgroup, match.span()
        word = match[kind or 0]
        if kind == "other":
            sign = word if word.isprintable() else "this character"
            hint = _HINTS.get(word, "Use numbers, names, brackets and + - * / ^ < >")
            raise Mistake(span[0], f"{sign} has no meaning here. {hint}.")
        if kind == "superscript":
            power = word.translate(_FROM_SUPERSCRIPT)
            yield from (Token("operator", "**", *span), Token("number", power, *span))
        elif kind == "number":
            yield Token("number", word.lower().replace("d", "e"), *span)
        elif word in ("e", "E") and re.match(r" *(\^|\*\*) *[^ 0-9]", text[span[1] :]):
            yield Token("name", _EULER, *span)  # but e^2 may be the charge, squared
        elif kind in ("name", "factor"):
            name = _name(word, match)
            yield Token("function" if name in FUNCTIONS else "name", name, *span)
        else:
            yield Token(kind, _OPERATORS.get(word, word), *span)  # type: ignore[arg-type]


def _unwritten_product(last: Token, token: Token, operators: set[str]) -> Token:
    """2r and 50 MeV are products. `operators` are the / and ** that could reach over `token`."""
    if token.kind == "number":
        raise Mistake(token.place, f"an operator is missing. {OPERATOR_CURE}")
    if operators:
        example = "1/(2*r) or (1/2)*r" if "/" in operators else "2^(3*r) or (2^3)*r"
        raise Mistake(token.place, f"this can be read in two ways. Add brackets, as in {example}.")
    has_unit = token.text in UNITS and last.kind in ("number", "close")
    return Token("operator", "*", token.place if has_unit else last.end, token.place)


def _power_has_ended(found: list[Token], token: Token) -> bool:
    """As it plainly has after e^(-r), and at the space in r^2 exp(-r)."""
    base, power, last = found[-3:]
    is_spaced = power.text == "**" and token.place > last.end
    return last.kind == "close" or (is_spaced and base.kind != "number" and base.text != _EULER)


def _follow_brackets(opened: list[Token], token: Token) -> None:
    if token.kind == "open":
        opened.append(token)
        if len(opened) > MOST_BRACKETS:
            raise Mistake(token.place, f"brackets may be nested at most {MOST_BRACKETS} deep.")
    elif token.kind == "close" and not (opened and _CLOSING[opened.pop().text] == token.text):
        raise Mistake(token.place, f"this {token.text} closes no bracket of its kind.")


def _start(text: str, symbol: str) -> int:
    """Where the expression starts, after any "V(r) =" before it."""
    left_side = _LEFT_SIDE.match(text)
    if left_side is None:
        return 0
    letter = (left_side[1] or "").upper()
    if letter in ("V", "S") and letter != symbol:
        raise Mistake(
            left_side.start(1),
            f"this is the formula for {symbol}, and {letter} has its own setting.",
        )
    return left_side.end()


def tokens(typed: str, symbol: str) -> list[Token]:
    """Operands and operators in turn, with brackets that match; or a Mistake."""
    if len(typed) > MOST_CHARACTERS:
        raise Mistake(MOST_CHARACTERS, f"a formula may have at most {MOST_CHARACTERS} characters.")
    text = "".join(map(_plain, typed))
    found = [Token("open", "", 0, 0)]  # the start expects what an opening bracket does
    opened: list[Token] = []
    reaching: list[set[str]] = [set() for _ in range(MOST_BRACKETS + 1)]  # / and **, by depth
    for token in _scanned(text, _start(text, symbol)):
        last = found[-1]
        has_operand = last.kind in ("number", "name", "close")
        is_operand = token.kind in ("number", "name", "function", "open")
        if last.kind == "function" and token.kind != "open":
            raise Mistake(last.place, f"{last.text} needs brackets, as in {last.text}(r).")
        operators = reaching[len(opened)]
        if has_operand and is_operand:
            if "**" in operators and _power_has_ended(found, token):
                operators.remove("**")
            found.append(_unwritten_product(last, token, operators))
        elif has_operand and token.kind != "close":
            if token.text != "**":
                operators.clear()
            # The end of a superscript is plain to see.
            if token.text in ("/", "**") and text[token.place] not in _SUPERSCRIPTS:
                operators.add(token.text)
        elif not has_operand and not is_operand:
            is_third_sign = all(each.kind == "operator" for each in found[-2:])
            if token.text not in ("+", "-") or is_third_sign:
                raise Mistake(token.place, "a number, a name or a bracket is missing before this.")
        _follow_brackets(opened, token)
        if token.kind == "open":
            reaching[len(opened)].clear()
        found.append(token)
    if found[-1].kind not in ("number", "name", "close"):
        raise Mistake(len(text.rstrip()), "the formula ends too soon.")
    if opened:
        raise Mistake(opened[-1].place, f"this {opened[-1].text} is never closed.")
    return found[1:]


def spaced_products(typed: str, symbol: str) -> list[Token]:
    """The spaces that stand for *. An address turns + into a space, so it may hold none."""
    products = (each for each in tokens(typed, symbol) if each.text == "*")
    return [each for each in products if _plain(typed[each.place]) == " "]
