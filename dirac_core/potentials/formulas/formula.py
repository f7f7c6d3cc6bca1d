"""A formula as steps of arithmetic on arrays, and as a function of r that knows its kinks.

Python's parser settles the precedence. It is shown only the operators and brackets, with x for
every number and name, and its tree is read, never compiled.
"""

import ast
import functools
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats
from .tokens import CONSTANTS, FUNCTIONS, SWITCHES, Mistake, Token, tokens

_COLUMNS = 3  # of each token in the parser's text, so that a node's column names its token
_STAND_INS = {"number": "x", "name": "x", "function": "x", "open": "(", "close": ")"}
_ARITHMETIC: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
}
_LONGEST_MIDDLE = 12  # steps of b in a < b < c: it is evaluated twice, and nesting would double it
_DECIMALS = "Write decimals with a point."
_SCANNED = np.geomspace(1e-9, 1e6, 6001)  # for sign changes: two within 0.6% may be missed
_MOST_BREAKPOINTS = 50  # more, as in abs(sin(r)), are left for the solver to find
_SECTIONS = np.linspace(0, 1, 129)
_ROUNDS = 7  # of dividing by 128: from the scan's spacing down to the last digit

# In postfix order: a number, a variable's name, or a function and its count of arguments.
_Steps = tuple[float | str | tuple[Callable[..., Any], int], ...]


def _evaluate(steps: _Steps, variables: Mapping[str, Any]) -> Any:
    """All in floating point, so that no step costs more than another."""
    stack: list[Any] = []
    with np.errstate(all="ignore"):
        for step in steps:
            if isinstance(step, tuple):
                function, count = step
                stack[-count:] = [np.asarray(function(*stack[-count:]), dtype=float)]
            else:
                stack.append(variables[step] if isinstance(step, str) else step)
    return stack[0]


@dataclass(frozen=True)
class _Program:
    steps: _Steps
    switches: tuple[_Steps, ...]  # where one of these changes sign, there is a jump or a kink


class _Translator:
    def __init__(self, found: list[Token]) -> None:
        self._tokens = found
        self.switches: list[_Steps] = []

    def _token(self, node: ast.expr) -> Token:
        return self._tokens[node.col_offset // _COLUMNS]

    def steps(self, node: ast.expr) -> _Steps:
        """A part with no variable is worked out here, where a fault still has a place."""
        token = self._token(node)
        steps: _Steps
        if isinstance(node, ast.BinOp):
            steps = (*self.steps(node.left), *self.steps(node.right), _operation(node.op, 2))
        elif isinstance(node, ast.UnaryOp):
            steps = (*self.steps(node.operand), _operation(node.op, 1))
        elif isinstance(node, ast.Compare):
            steps = self._comparison(node)
        elif isinstance(node, ast.Call):
            steps = self._call(token, node.args)
        elif isinstance(node, ast.Tuple):
            after_first = self._tokens[(node.elts[0].end_col_offset or 0) // _COLUMNS :]
            comma = next(each for each in after_first if each.kind == "comma")
            raise Mistake(
                comma.place, f"a comma may only separate a function's arguments. {_DECIMALS}"
            )
        elif token.kind == "number":
            steps = (float(token.text),)
        else:
            steps = (CONSTANTS.get(token.text, token.text),)
        if any(isinstance(step, str) for step in steps):
            return steps
        value = float(_evaluate(steps, {}))
        if not np.isfinite(value):
            raise Mistake(token.place, "the part that starts here is not a finite, real number.")
        return (value,)

    def _comparison(self, node: ast.Compare) -> _Steps:
        """1 where it holds, and else 0. As in 1 < r < 2, every link must hold."""
        steps: _Steps = (1.0,)
        sides = [self.steps(side) for side in (node.left, *node.comparators)]
        if len(sides) > 3 or (len(sides) == 3 and len(sides[1]) > _LONGEST_MIDDLE):
            raise Mistake(self._token(node).place, "write this as (a < b)*(b < c).")
        for operator, (left, right) in zip(node.ops, pairwise(sides), strict=True):
            steps = (*steps, *left, *right, _operation(operator, 2), (np.multiply, 2))
            self.switches.append((*left, *right, (np.subtract, 2)))
        return steps

    def _call(self, name: Token, nodes: list[ast.expr]) -> _Steps:
        function, count = FUNCTIONS[name.text]
        if len(nodes) != count:
            wanted = "one argument" if count == 1 else f"{count} arguments"
            hint = f" {_DECIMALS}" if len(nodes) > count else ""
            raise Mistake(name.place, f"{name.text} takes {wanted}, not {len(nodes)}.{hint}")
        arguments = tuple(step for node in nodes for step in self.steps(node))
        if name.text in SWITCHES:
            self.switches.append(arguments if count == 1 else (*arguments, (np.subtract, 2)))
        return (*arguments, (function, count))


def _operation(operator: ast.AST, count: int) -> tuple[Callable[..., Any], int]:
    return _ARITHMETIC[type(operator)], count


@functools.lru_cache(maxsize=256)
def compiled(text: str, symbol: str = "V") -> _Program:
    """The steps of a formula for V or for S, or a Mistake."""
    found = tokens(text, symbol)
    outline = "".join(_STAND_INS.get(each.kind, each.text).ljust(_COLUMNS) for each in found)
    translator = _Translator(found)
    steps = translator.steps(ast.parse(outline, mode="eval").body)
    return _Program(steps, tuple(translator.switches))


@dataclass(frozen=True)
class Formula:
    """The text, and the values of the settings that it may name. Equal ones give equal values."""

    text: str
    symbol: str  # "V" or "S"
    Z: float
    c: float
    mass: float

    def __call__(self, r: ArrayLike) -> Floats:
        return self._values(compiled(self.text, self.symbol).steps, np.asarray(r, dtype=float))

    @property
    def uses_charge(self) -> bool:
        return "Z" in compiled(self.text, self.symbol).steps

    def _values(self, steps: _Steps, r: Floats) -> Floats:
        variables = {"r": r, "Z": float(self.Z), "c": self.c, "mass": self.mass}
        return np.array(np.broadcast_to(_evaluate(steps, variables), r.shape))

    @cached_property
    def breakpoints(self) -> tuple[float, ...]:
        """The radii at which a comparison, step, sign, abs, min or max turns over."""
        switches = compiled(self.text, self.symbol).switches
        radii = (radius for switch in switches for radius in self._sign_changes(switch))
        distinct = {float(f"{radius:.14g}") for radius in radii}
        return tuple(sorted(distinct)[:_MOST_BREAKPOINTS])

    def _sign_changes(self, switch: _Steps) -> Floats:
        values = self._values(switch, _SCANNED)
        has_sign = np.abs(values) > 0  # not where it has underflowed, or is undefined
        r, signs = _SCANNED[has_sign], np.sign(values[has_sign])
        before = np.flatnonzero(signs[:-1] != signs[1:])
        if not 0 < before.size <= _MOST_BREAKPOINTS:
            return np.empty(0)
        left, right, rows = r[before], r[before + 1], np.arange(before.size)
        for _ in range(_ROUNDS):
            grid = left[:, None] + (right - left)[:, None] * _SECTIONS
            has_turned = np.sign(self._values(switch, grid)) != signs[before, None]
            has_turned[:, 0], has_turned[:, -1] = False, True
            first = has_turned.argmax(axis=1)
            left, right = grid[rows, first - 1], grid[rows, first]
        return np.asarray(right)
