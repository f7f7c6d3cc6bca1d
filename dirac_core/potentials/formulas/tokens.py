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

_VARIABLES = ("r", "Z", "c", "mass")  # the radius, and the settings of these names
UNITS = {  # in bohr or in hartree
    "bohr": 1.0,
    "fm": 1 / FM_PER_BOHR,
    "angstrom": 1e5 / FM_PER_BOHR,
    "nm": 1e6 / FM_PER_BOHR,
    **{unit: 1 / count for unit, count in PER_HARTREE.items()},
}
CONSTANTS = {"pi": math.pi, **UNITS}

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
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?)"
    rf"|(?P<superscript>⁻?[{_SUPERSCRIPTS[1:]}]+)"
    rf"|(?:np\.|numpy\.|math\.)?(?P<name>√|[^\W\d{_SUPERSCRIPTS}][^\W{_SUPERSCRIPTS}]*)"
    r"|(?P<operator>\*\*|[<>]=?|[-+*/^≤≥])|(?P<open>[(\[{])|(?P<close>[)\]}])|(?P<comma>,)"
    r"|(?P<other>[^ ])"
)
_NAMES = (*_VARIABLES, *CONSTANTS, *FUNCTIONS)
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


def _plain(character: str) -> str:
    """One character for one, so that places stay as they were typed."""
    if character in _SUPERSCRIPTS:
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
        hint = f"There are {', '.join(FUNCTIONS)}."
    else:
        hint = "Put a number in its place."
    noun = "function" if is_called else "name"
    raise Mistake(match.start(), f"{word[:20]} is not a known {noun}. {hint}")


def _scanned(text: str, start: int) -> Iterator[Token]:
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
            yield Token("number", repr(math.e), *span)  # but e^2 may be the charge, squared
        elif kind == "name":
            name = _name(word, match)
            yield Token("function" if name in FUNCTIONS else "name", name, *span)
        else:
            yield Token(kind, _OPERATORS.get(word, word), *span)  # type: ignore[arg-type]


def _unwritten_product(last: Token, token: Token, operator: str) -> Token:
    """2r and 50 MeV are products. `operator` is the last one between the same brackets."""
    has_unit = token.text in UNITS and last.kind in ("number", "close")
    # An address turns + into a space, so a space must never be read as a product.
    if token.kind == "number" or (token.place > last.end and not has_unit):
        cure = "Put * or + before this (in a web address, + is %2B)."
        raise Mistake(token.place, f"an operator is missing. {cure}")
    if operator in ("/", "**"):
        example = "1/(2*r) or (1/2)*r" if operator == "/" else "2^(3*r) or (2^3)*r"
        raise Mistake(token.place, f"this can be read in two ways. Add brackets, as in {example}.")
    return Token("operator", "*", token.place, token.place)


def _follow_brackets(opened: list[Token], token: Token) -> None:
    if token.kind == "open":
        opened.append(token)
        if len(opened) > MOST_BRACKETS:
            raise Mistake(token.place, f"brackets may lie at most {MOST_BRACKETS} deep.")
    elif token.kind == "close" and not (opened and _CLOSING[opened.pop().text] == token.text):
        raise Mistake(token.place, f"this {token.text} closes no bracket of its kind.")


def _start(text: str, symbol: str) -> int:
    """Where the expression starts, after any "V(r) =" before it."""
    left_side = _LEFT_SIDE.match(text)
    if left_side is None:
        return 0
    letter = (left_side[1] or "").upper()
    if letter in ("V", "S") and letter != symbol:
        raise Mistake(left_side.start(1), f"this setting is {symbol}, and {letter} has its own.")
    return left_side.end()


def tokens(typed: str, symbol: str) -> list[Token]:
    """Operands and operators in turn, with brackets that match; or a Mistake."""
    if len(typed) > MOST_CHARACTERS:
        raise Mistake(MOST_CHARACTERS, f"a formula may have at most {MOST_CHARACTERS} characters.")
    text = "".join(map(_plain, typed))
    found = [Token("open", "", 0, 0)]  # the start expects what an opening bracket does
    opened: list[Token] = []
    operators = [""] * (MOST_BRACKETS + 1)  # the last binary one, by depth
    for token in _scanned(text, _start(text, symbol)):
        last = found[-1]
        has_operand = last.kind in ("number", "name", "close")
        is_operand = token.kind in ("number", "name", "function", "open")
        if last.kind == "function" and token.kind != "open":
            raise Mistake(last.place, f"{last.text} needs brackets, as in {last.text}(r).")
        if has_operand and is_operand:
            found.append(_unwritten_product(last, token, operators[len(opened)]))
        elif has_operand and token.kind != "close":
            is_superscript = text[token.place] in _SUPERSCRIPTS  # whose end is plain to see
            if not is_superscript:
                operators[len(opened)] = token.text
        elif not has_operand and not is_operand:
            is_third_sign = all(each.kind == "operator" for each in found[-2:])
            if token.text not in ("+", "-") or is_third_sign:
                raise Mistake(token.place, "a number, a name or a bracket is missing before this.")
        _follow_brackets(opened, token)
        if token.kind == "open":
            operators[len(opened)] = ""
        found.append(token)
    if found[-1].kind not in ("number", "name", "close"):
        raise Mistake(len(text.rstrip()), "the formula ends too soon.")
    if opened:
        raise Mistake(opened[-1].place, f"this {opened[-1].text} is never closed.")
    return found[1:]
