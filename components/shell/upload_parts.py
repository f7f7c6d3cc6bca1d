"""Puts a file together from its parts. A whole one would be too large for one message."""

import base64
import io

from dirac_core import SettingsError

from ..messages.requests import FilePart
from ..views.common.uploads import Upload
from .state import UPLOADS


class Receiver:
    """Belongs to one place on one page. For each setting it holds the latest file, and one that
    is on its way."""

    def __init__(self) -> None:
        self.latest: dict[str, Upload] = {}  # so that Back and Forward find it again
        self._arriving: dict[str, tuple[tuple[str, int], io.BytesIO]] = {}  # with name and size

    def take(self, part: FilePart) -> Upload | None:
        """The file, once this part has completed it."""
        file, data = self._arriving.pop(part["key"], (None, io.BytesIO()))
        spec, size = UPLOADS.get(part["key"]), part["size"]
        if spec is None:
            raise SettingsError("This page takes no file there. Reload it.")
        if not 0 < size <= spec.most_bytes:
            fault = f"is larger than {spec.most_megabytes} MB" if size > 0 else "is empty"
            raise SettingsError(f"{spec.label}: this file {fault}. Give {spec.allowed()}.")
        if part["start"] == 0:
            file, data = (part["name"], size), io.BytesIO()
        try:
            more = base64.b64decode(part["base64"], validate=True)
        except ValueError:
            more = b""
        is_next = file == (part["name"], size) and part["start"] == data.tell()
        if not (is_next and 0 < len(more) <= size - part["start"]):
            raise SettingsError(f"{spec.label}: the file did not arrive whole. Drop it again.")
        data.write(more)
        if data.tell() < size:
            self._arriving[spec.name] = (part["name"], size), data
            return None
        upload = self.latest[spec.name] = Upload.of(part["name"], data.getvalue())
        return upload
