"""What programs may rely on, a line each. Run this module to pin new lines."""

import dataclasses
import inspect
from pathlib import Path

import semink
from docs.make_commands import contexts
from semink.handwriting.reading import Reading, ReadWord
from semink.pimo.annotation_records import AnnotationSummary
from semink.pimo.papers.facts import Fact
from semink.pimo.sparql import QueryResult
from semink.pimo.wordlists import Entry
from semink.proofread.written.document import Tidied
from semink.workspace.filing.imports import ImportedSource
from semink.workspace.filing.reports import SyncedDocument
from semink.workspace.importing import ImportReport
from semink.workspace.learn import Learning
from semink.workspace.notes import Note
from semink.workspace.proofread import Proofreading
from semink.workspace.recognize import Recognized
from semink.workspace.related import Reason, RelatedWork
from semink.workspace.search import Hit, SearchResults
from semink.workspace.status import DocumentStatus, WorkspaceStatus
from semink.workspace.sync import SyncReport

PINNED = Path(__file__).with_name("surface.txt")
RECORDS = [
    *(ImportReport, ImportedSource, SyncReport, SyncedDocument, AnnotationSummary, Note),
    *(RelatedWork, Reason, Learning, Fact, Proofreading, Tidied, WorkspaceStatus, DocumentStatus),
    *(Recognized, Reading, ReadWord, Entry, SearchResults, Hit, QueryResult),
]


def surface():
    return {*_python(), *_records(), *_commands()}


def _python():
    yield from (f"name {name}" for name in semink.__all__)
    for name, member in vars(semink.Workspace).items():
        if isinstance(member, property):
            yield f"property Workspace.{name}"
        elif callable(member):
            yield f"method Workspace.{name}"
            parameters = list(inspect.signature(member).parameters.values())[1:]
            for place, parameter in enumerate(parameters, 1):
                position = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else place
                shown = "a function" if callable(parameter.default) else parameter.default
                default = "" if parameter.default is parameter.empty else f" = {shown}"
                yield f"argument Workspace.{name} {position} {parameter.name}{default}"


def _records():
    for record in RECORDS:
        is_tuple = issubclass(record, tuple)
        names = record._fields if is_tuple else [field.name for field in dataclasses.fields(record)]
        computed = [] if is_tuple else [name for name in vars(record) if not name.startswith("_")]
        yield from (f"field {record.__name__}.{name}" for name in [*names, *computed])


def _commands():
    for context in contexts():
        yield f"command {context.command_path}"
        for place, parameter in enumerate(context.command.params, 1):
            flags = [flag for flag in parameter.opts if flag.startswith("-")]
            for name in flags or [f"argument {place}"]:
                yield f"flag {context.command_path} {name}" + " required" * parameter.required


if __name__ == "__main__":
    before = PINNED.read_text().splitlines() if PINNED.exists() else []
    PINNED.write_text("".join(f"{line}\n" for line in sorted(surface().union(before))))
