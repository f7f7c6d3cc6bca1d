"""`dirac-clouds serve`."""

import argparse

from dirac_core import SettingsError
from dirac_core.settings import Setting
from dirac_core.settings.parsing import parse_value

HELP = "serve the dashboard"
_PORT = Setting(name="port", default=5006, label="", help="", kind=int, limits=(1, 65535))


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--address", default="127.0.0.1", help="default: this machine only")
    parser.add_argument("--port", default=str(_PORT.default), help="default: %(default)s")
    parser.add_argument("--prefix", default="", help="a path to serve under, such as /dirac")
    parser.add_argument(
        "--allow-websocket-origin",
        action="append",
        default=[],
        metavar="HOST[:PORT]",
        help="a name by which browsers reach the server; may be repeated",
    )


def run(arguments: argparse.Namespace) -> None:
    port = parse_value(_PORT, arguments.port)
    from ..serving.server import serve  # Panel takes a second to import, which `solve` need not pay

    try:
        serve(arguments.address, port, arguments.prefix, arguments.allow_websocket_origin)
    except (OSError, ValueError) as error:
        raise SettingsError(
            f"cannot serve on {arguments.address}:{port}: {error}. "
            "Check --port, --address and --allow-websocket-origin."
        ) from error
