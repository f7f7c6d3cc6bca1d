"""One least-recently-used cache for the whole core, bounded in bytes."""

import functools
import os
import sys
import threading
from collections.abc import Callable, Hashable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, NamedTuple, ParamSpec, TypeVar

import numpy as np
from cachetools import LRUCache

from .arrays import Floats, ReadOnlyArrays

CACHE_BYTES = 96 * 2**20

_SCALARS = frozenset((int, float, str, bool, type(None)))

P = ParamSpec("P")
T = TypeVar("T")


def _size_in_bytes(value: object, uncounted: tuple[type, ...] = ()) -> int:
    """The memory held by `value`: its arrays, containers and attributes, each counted once."""
    total, seen, stack = 0, set(), [value]
    while stack:
        part = stack.pop()
        if type(part) in _SCALARS:  # the most common by far
            total += sys.getsizeof(part)
            continue
        if id(part) in seen or (callable(part) and not isinstance(part, ReadOnlyArrays)):
            continue
        seen.add(id(part))
        if isinstance(part, uncounted):
            continue
        total += sys.getsizeof(part)
        if isinstance(part, _Sample):
            total += part.r.nbytes + len(part.values)
        elif isinstance(part, np.ndarray):
            # A view keeps its whole base alive.
            if isinstance(part.base, np.ndarray):
                stack.append(part.base)
            elif part.base is not None:
                total += part.nbytes
        elif isinstance(part, tuple | list):
            stack.extend(part)
        elif isinstance(part, dict):
            stack.extend(part.values())
        elif hasattr(part, "__dict__"):
            stack.extend(vars(part).values())
    return total


class ByteCache:
    """A thread-safe mapping that drops the least recently used values to stay within `limit`.
    Parts of an `uncounted` type are held elsewhere anyway."""

    def __init__(self, limit: int, uncounted: tuple[type, ...] = ()) -> None:
        self._size = functools.partial(_size_in_bytes, uncounted=uncounted)
        self._values: LRUCache[Hashable, Any] = LRUCache(limit, getsizeof=self._size)
        self.lock = threading.Lock()

    @property
    def bytes_held(self) -> int:
        return int(self._values.currsize)

    def get(self, key: Hashable) -> Any:
        with self.lock:
            return self._values.get(key)

    def put(self, key: Hashable, value: object) -> None:
        with self.lock:
            try:
                self._values[key] = value
            except ValueError:  # larger than the whole cache: leave it out
                return

    def restart(self, limit: int) -> None:
        with self.lock:
            self._values = LRUCache(limit, getsizeof=self._size)

    def clear(self, where: Callable[[Any], bool] = lambda key: True) -> None:
        with self.lock:
            for key in [key for key in self._values if where(key)]:
                del self._values[key]


@dataclass(frozen=True, eq=False)
class _Sample:
    """What a user's function gave. It can change its values and stay the same object."""

    function: Callable[[Floats], Floats]
    r: Floats
    values: bytes  # compared bit for bit, so that a NaN equals itself

    def still_holds(self) -> bool:
        with np.errstate(all="ignore"):
            return self.function(self.r.copy()).tobytes() == self.values


class _Scope(NamedTuple):
    """Of a computation that is under way."""

    used: set[_Sample]  # those on which its result rests
    holding: set[_Sample]  # those taken or checked since the outermost computation began


_CACHE = ByteCache(CACHE_BYTES)
if hasattr(os, "register_at_fork"):  # a child must not inherit a lock that another thread holds
    os.register_at_fork(
        before=_CACHE.lock.acquire,
        after_in_parent=_CACHE.lock.release,
        after_in_child=_CACHE.lock.release,
    )
_SCOPE: ContextVar[_Scope | None] = ContextVar("scope", default=None)


def watched(function: Callable[[Floats], Floats], r: Floats) -> Floats:
    """`function(r)`, noted so that no result built on it is served once it gives other values."""
    with np.errstate(all="ignore"):
        values = function(r.copy())
    _note([_Sample(function, r, values.tobytes())])
    return values


def _note(samples: Sequence[_Sample]) -> None:
    if samples and (scope := _SCOPE.get()) is not None:
        scope.used.update(samples)
        scope.holding.update(samples)


def _still_hold(samples: Sequence[_Sample]) -> bool:
    holding = scope.holding if (scope := _SCOPE.get()) else ()
    return all(sample in holding or sample.still_holds() for sample in samples)


def _compute(work: Callable[[], T]) -> tuple[T, tuple[_Sample, ...]]:
    outer = _SCOPE.get()
    scope = _Scope(set(), outer.holding if outer else set())
    token = _SCOPE.set(scope)
    try:
        return work(), tuple(scope.used)
    finally:
        _SCOPE.reset(token)
        if outer is not None:  # even after an error, which the caller may catch and build on
            outer.used.update(scope.used)


def in_one_look(work: Callable[[], T]) -> T:
    """`work()`, during which no sample of a user's function is checked twice."""
    return _compute(work)[0]


def _cache_key(argument: object) -> Hashable:
    return getattr(argument, "cache_key", argument)


def cached(
    function: Callable[P, T], key_of: Callable[[Any], Hashable] = _cache_key
) -> Callable[P, T]:
    """Remember results by argument. An argument's `cache_key`, if it has one, stands for it,
    unless `key_of` gives another key."""

    @functools.wraps(function)
    def remembering(*args: P.args, **kwargs: P.kwargs) -> T:
        key: tuple[Any, ...] = (remembering, *kwargs, *map(key_of, (*args, *kwargs.values())))
        entry: tuple[T, tuple[_Sample, ...]] | None = _CACHE.get(key)
        if entry is not None and _still_hold(entry[1]):
            _note(entry[1])
        else:
            entry = _compute(lambda: function(*args, **kwargs))
            _CACHE.put(key, entry)
        return entry[0]

    return remembering


def clear_cache(*functions: Callable[..., Any]) -> None:
    """Forget remembered results, to free their memory or to time a solve.

    It is never needed for a right answer: a result is served again only if the user's functions
    still give every value that they gave.

    Parameters
    ----------
    *functions : callable
        Cached functions of the core whose results to forget. With none, all are forgotten.

    Examples
    --------
    >>> from dirac_core import Problem, clear_cache, true_levels
    >>> first = true_levels(Problem(Z=1, kappa=-1))
    >>> true_levels(Problem(Z=1, kappa=-1)) is first
    True
    >>> clear_cache()
    >>> true_levels(Problem(Z=1, kappa=-1)) is first
    False
    """
    _CACHE.clear(lambda key: not functions or key[0] in functions)


def limit_cache(limit: int) -> None:
    """Empty the cache, and from now on keep it within `limit` bytes."""
    _CACHE.restart(limit)
