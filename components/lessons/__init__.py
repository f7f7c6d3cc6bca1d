"""The lessons: one TOML file each, in the order of their names. See docs/architecture.md."""

import tomllib
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

Settings = dict[str, Any]


@dataclass(frozen=True)
class Trial:
    label: str
    settings: Settings


@dataclass(frozen=True)
class Answer:
    text: str
    between: tuple[float, float]  # it is right if the computed fact lies here

    def fits(self, value: float) -> bool:
        return self.between[0] <= value <= self.between[1]


@dataclass(frozen=True)
class Question:
    text: str
    reveal: str  # may hold {value}, with a format
    fact: str | None  # None: pick the spurious levels
    settings: Settings
    answers: tuple[Answer, ...]


@dataclass(frozen=True)
class Claim:
    """Something that the text asserts, in a form that the tests can check."""

    fact: str
    between: tuple[float, float]
    settings: Settings


@dataclass(frozen=True)
class Lesson:
    label: str
    idea: str
    text: str
    figure: str
    settings: Settings
    prompt: str
    trials: tuple[Trial, ...]
    question: Question
    claims: tuple[Claim, ...]


def _lesson(source: dict[str, Any]) -> Lesson:
    asked = source["question"]
    return Lesson(
        source["title"],
        source["idea"],
        source["text"],
        source["figure"],
        source["settings"],
        source["try"]["text"],
        tuple(Trial(**trial) for trial in source["try"]["choices"]),
        Question(
            asked["text"],
            asked["reveal"],
            asked.get("fact"),
            asked.get("settings", {}),
            tuple(Answer(**answer) for answer in asked.get("answers", ())),
        ),
        tuple(Claim(**{"settings": {}, **claim}) for claim in source["claims"]),
    )


# A lesson's link uses its file name without the number, so lessons can be reordered.
LESSONS = {
    path.name.removesuffix(".toml").partition("-")[2]: _lesson(
        tomllib.loads(path.read_text("utf-8"))
    )
    for path in sorted(files(__package__).iterdir(), key=lambda path: path.name)
    if path.name.endswith(".toml") and path.name != "glossary.toml"
}
