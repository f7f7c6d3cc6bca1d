"""A file's columns or arrays as a table, with a role to choose for each."""

from typing import NamedTuple

from dirac_core.reading.orbitals import ROLES, Content, Entry, Roles

from ..common.scene import Row, Table, menu, request
from ..common.uploads import TextSetting

USE = TextSetting(
    name="output_use",
    label="Use",
    help="Which columns or arrays hold what, by number from 1 or by name: r=2 F=5 G=6.",
    longest=400,
    example="roles with their columns, such as r=2 F=5 G=6",
)
_MOST_SHOWN = 40  # columns; each menu holds the roles of all of them
_IGNORED = "ignore"


class Preview(NamedTuple):
    name: str
    noun: str
    entries: tuple[Entry, ...]
    roles: Roles

    @classmethod
    def of(cls, content: Content, roles: Roles) -> "Preview":
        return cls(content.name, content.noun, tuple(content.entries), roles)

    def use_with(self, place: int, role: str | None) -> str:
        """All the roles, once one column has been given another, or none."""
        roles = {key: [i for i in own if i != place] for key, own in self.roles.items() if own}
        if role is not None:
            roles[role] = sorted([*roles.get(role, ()), place]) if role in ("F", "G") else [place]
        lists = {key: ",".join(str(i + 1) for i in own) for key, own in roles.items()}
        return " ".join(f"{key}={listed or 'none'}" for key, listed in lists.items())

    def table(self) -> Table:
        rows, is_small = [], len(self.entries) <= _MOST_SHOWN
        for place, entry in enumerate(self.entries[:_MOST_SHOWN]):
            role = next((role for role, own in self.roles.items() if place in own), None)
            words = ROLES[role] if role else _IGNORED
            choices = {_IGNORED: None} | {said: key for key, said in ROLES.items()}
            entries = {k: request({USE.name: self.use_with(place, v)}) for k, v in choices.items()}
            chooser = menu(f"Role of {self.noun} {place + 1}", entries, words)
            cells = [str(place + 1), entry.name[:60], entry.start, "" if is_small else words]
            rows.append(Row(cells, field=chooser if is_small and self.noun != "list" else None))
        caption = "The first F goes with the first G, and so on."
        if not is_small:
            caption = f"The first {_MOST_SHOWN} of {len(self.entries)}. Type the roles under Use."
        start = "Shape" if self.noun == "array" else "First values"
        return Table(self.name, [self.noun.capitalize(), "Name", start, "Role"], rows, caption)
