"""Writes the course into a folder, and never over a file that it did not write itself."""

import hashlib
import json
import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from dirac_core import SettingsError

RECORD = ".dirac-clouds-course.json"  # the digests that each of our files may have
_MOST_LISTED = 5

Digests = dict[str, list[str]]


def _digest(content: bytes) -> str:
    # Version control may change line endings on the way to a web host and back.
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _recorded(folder: Path) -> Digests | None:
    """None if something else has the record's name."""
    path = folder / RECORD
    if not os.path.lexists(path):
        return {}
    try:
        record = json.loads(path.read_text("utf-8"))["course_files"]
        digests = {name: list(each) for name, each in record.items() if name == Path(name).name}
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return None
    return None if path.is_symlink() else digests


def _is_ours(path: Path, recorded: Digests) -> bool:
    is_plain = path.name in recorded and path.is_file() and not path.is_symlink()
    return is_plain and _digest(path.read_bytes()) in recorded[path.name]


def check_folder(folder: Path, names: Iterable[str]) -> Digests:
    """Make the folder, refuse if any of these names is taken, and give the record."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryFile(dir=folder):  # fails now, not after the solving, if it is read-only
        recorded = _recorded(folder)
    taken = [RECORD] if recorded is None else []
    taken += [
        name
        for name in names
        if os.path.lexists(folder / name) and not _is_ours(folder / name, recorded or {})
    ]
    if taken:
        listed = ", ".join(taken[:_MOST_LISTED]) + ", …" * (len(taken) > _MOST_LISTED)
        raise SettingsError(
            f"{folder} holds {listed}, which this command did not write or which was edited "
            "since. Nothing was changed. Move that away, or name another folder."
        )
    return recorded or {}


def _put(path: Path, content: bytes) -> None:
    """Whole or not at all."""
    spare = path.with_name(f".{path.name}.{os.urandom(6).hex()}")
    try:
        spare.write_bytes(content)
        spare.replace(path)
    finally:
        spare.unlink(missing_ok=True)


def write_folder(folder: Path, texts: Mapping[str, str]) -> int:
    """Also removes our own files that are no longer wanted. Gives the size in bytes."""
    old = check_folder(folder, texts)
    contents = {name: text.encode() for name, text in texts.items()}
    new = {name: [_digest(content)] for name, content in contents.items()}

    def record(digests: Digests) -> None:
        _put(folder / RECORD, json.dumps({"course_files": digests}, indent=1).encode())

    # Both versions count as ours until the end, so that an interrupted run can be repeated.
    record({name: old.get(name, []) + new.get(name, []) for name in old | new})
    for name, content in contents.items():
        _put(folder / name, content)
    for name in old.keys() - new.keys():
        if _is_ours(folder / name, old):
            (folder / name).unlink()
    record(new)
    return sum(map(len, contents.values()))
