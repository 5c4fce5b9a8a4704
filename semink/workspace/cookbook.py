"""The SPARQL queries that ship with semink."""

from __future__ import annotations

from dataclasses import dataclass
from importlib.resources import files

from semink.errors import UsageError


@dataclass(frozen=True)
class Recipe:
    name: str
    title: str
    sparql: str


def recipes() -> list[Recipe]:
    """A file's name gives its place and its name, and its first line its title."""
    found = []
    for file in sorted((files("semink.pimo") / "cookbook").iterdir(), key=lambda file: file.name):
        sparql = file.read_text(encoding="utf-8")
        name = file.name.removesuffix(".rq").partition("-")[2]
        found.append(Recipe(name, sparql.splitlines()[0].removeprefix("# "), sparql))
    return found


def recipe(name: str) -> Recipe:
    by_name = {each.name: each for each in recipes()}
    if name not in by_name:
        raise UsageError(f'the cookbook has no "{name}"; choose from {", ".join(by_name)}')
    return by_name[name]
