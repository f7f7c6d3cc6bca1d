"""Puts a file together from its parts. A whole one would be too large for one message."""

import base64

from dirac_core import SettingsError

from ..messages.requests import FilePart
from ..views.common.uploads import Upload
from .state import UPLOADS


class Receiver:
    """Belongs to one place on one page. It holds one file on its way, and each setting's latest."""

    def __init__(self) -> None:
        self.latest: dict[str, Upload] = {}  # so that Back and Forward find it again
        self._file: tuple[str, str, int] | None = None  # the setting, the name and the size
        self._data = bytearray()

    def take(self, part: FilePart) -> Upload | None:
        """The file, once this part has completed it."""
        try:
            return self._joined(part)
        except SettingsError:
            self._file, self._data = None, bytearray()
            raise

    def _joined(self, part: FilePart) -> Upload | None:
        spec, size = UPLOADS.get(part["key"]), part["size"]
        if spec is None:
            raise SettingsError("This page takes no file there. Reload it.")
        if not 0 < size <= spec.most_bytes:
            fault = f"is larger than {spec.most_megabytes} MB" if size > 0 else "is empty"
            raise SettingsError(f"{spec.label}: this file {fault}. Give {spec.allowed()}.")
        file = part["key"], part["name"], size
        if part["start"] == 0:
            self._file, self._data = file, bytearray()
        try:
            more = base64.b64decode(part["base64"], validate=True)
        except ValueError:
            more = b""
        is_next = file == self._file and part["start"] == len(self._data)
        if not (is_next and 0 < len(more) <= size - part["start"]):
            raise SettingsError(f"{spec.label}: the file did not arrive whole. Drop it again.")
        self._data += more
        if len(self._data) < size:
            return None
        upload = self.latest[spec.name] = Upload.of(part["name"], bytes(self._data))
        self._file, self._data = None, bytearray()
        return upload
