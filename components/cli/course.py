"""`dirac-clouds course`."""

import argparse
import sys
from pathlib import Path
from urllib.parse import urlsplit

from dirac_core import SettingsError

HELP = "write the lessons as static files, which need no server"


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="open DIR/index.html afterwards")
    parser.add_argument(
        "--dashboard",
        metavar="URL",
        help="the address of a running dashboard; without it, the lessons have no links to a "
        "dashboard",
    )
    parser.add_argument(
        "--lesson",
        action="append",
        default=[],
        metavar="FILE",
        help="a lesson of your own, such as 45-hats.toml; may be repeated",
    )


def _dashboard_address(text: str) -> str:
    try:
        parts = urlsplit(text.strip())
    except ValueError:
        parts = urlsplit("")
    if parts.scheme not in ("http", "https") or not parts.hostname or " " in parts.netloc:
        raise SettingsError(
            f"--dashboard {text} is not a web address. Give it in full, as in "
            "https://example.org/dirac/."
        )
    return parts._replace(query="", fragment="").geturl()


def run(arguments: argparse.Namespace) -> None:
    if not arguments.folder:
        raise SettingsError("DIR is empty. Name a folder, such as course.")
    folder = Path(arguments.folder).expanduser()
    dashboard = None if arguments.dashboard is None else _dashboard_address(arguments.dashboard)
    # Bokeh takes a while to import, which `solve` need not pay.
    from ..course.folder import check_folder, write_folder
    from ..course.pages import course_files, file_names
    from ..lessons import read_lessons

    lessons = read_lessons(Path(name).expanduser() for name in arguments.lesson)
    try:
        check_folder(folder, file_names(lessons))
        made = course_files(lessons, dashboard, lambda line: print(line, file=sys.stderr))
        size = write_folder(folder, made)
    except OSError as error:
        raise SettingsError(
            f"cannot write the course to {folder}: {error.strerror or error}. "
            "Name a folder that you may write to."
        ) from error
    index = (folder / "index.html").resolve()
    print(f"Wrote {len(lessons)} lessons, {size / 1e6:.1f} MB. Open {index.as_uri()}")
