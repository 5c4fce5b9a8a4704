"""Verifying a workspace against its files and the SHACL shapes."""

from __future__ import annotations

import os
import shlex
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from pyoxigraph import NamedNode, Quad

from semink.errors import InputError, WorkspaceError
from semink.pimo.annotations import annotations_in
from semink.pimo.corrections import corrections
from semink.pimo.details import without_details
from semink.pimo.documents import StoredDocument, documents
from semink.pimo.graph import Graph
from semink.pimo.namespaces import SEMINK
from semink.pimo.shapes import shapes_version, violations
from semink.pimo.sources import is_documents_source
from semink.pimo.terms import path_of
from semink.pimo.zotero_files import all_zotero_annotations
from semink.workspace.filing.plan import digest_of
from semink.workspace.storage.memo import Memo, memo
from semink.workspace.storage.source_syntax import parsed
from semink.workspace.store import WorkspaceStore

_OTHERS_KINDS = ("imports", "pulled")  # other people's RDF need not have semink's shapes
_REMEDIES = defaultdict(
    lambda: "Mend the file or restore it from a backup; or move it away and repeat what made it.",
    documents="Restore the file from a backup; or move it away and sync the document again. "
    "Your corrections lie elsewhere, and come back.",
    corrections="Mend the file, or restore it from a backup: nothing else holds your corrections.",
    hidden="Mend the file, or restore it from a backup; without it, hidden notes come back.",
    rejections="Mend the file, or restore it from a backup; without it, the facts come back.",
    papers="Move the file away, and sync again.",
    imports="Move the file away, and import its source again.",
)


@dataclass(frozen=True)
class Finding:
    is_fault: bool  # False for a notice: the workspace is sound, and something awaits the user
    subject: str
    problem: str
    remedy: str


def check(
    store: WorkspaceStore, *, progress: Callable[[int, int], None] | None = None
) -> list[Finding]:
    """Nothing is changed but the index, which is rebuilt if it differs from the files."""
    findings = list(_stray_files(store))
    unparsed = [fault for name in sorted(store.stamps()) if (fault := _syntax_fault(store, name))]
    if unparsed:
        return [*unparsed, *findings]  # there is no graph to look into
    if not _index_agrees(store):
        store.distrust_index()
        findings.append(Finding(False, "the index", "differed from the files", "It is rebuilt."))
    findings += _shape_faults(store, progress)
    with store.reading() as graph:
        stored, zotero = documents(graph), all_zotero_annotations(graph)
        findings += _gone_imports(graph)
        findings += _correction_findings(store, graph, {each.iri: each for each in stored})
    with memo(store, "digests") as digests:
        findings += (
            found
            for each in stored
            if (found := _file_notice(each, zotero.get(each.path), digests))
        )
    return sorted(findings, key=lambda finding: not finding.is_fault)


def _fault(store: WorkspaceStore, source: str, problem: str) -> Finding:
    return Finding(True, str(store.files.path(source)), problem, _REMEDIES[source.split("/")[0]])


def _parsed(store: WorkspaceStore, source: str) -> Iterator[Quad]:
    return parsed(store.files.path(source))


def _stray_files(store: WorkspaceStore) -> Iterator[Finding]:
    known = set(map(store.files.path, store.stamps()))
    for path in sorted((store.folder / "sources").rglob("[!.]*")):
        if path.is_file() and path not in known:
            remedy = "If it is one side of a conflict, merge it into the other; then remove it."
            yield Finding(False, str(path), "is not named as a source, and is ignored", remedy)


def _syntax_fault(store: WorkspaceStore, source: str) -> Finding | None:
    try:
        if not sum(1 for _ in _parsed(store, source)):
            return _fault(store, source, "is empty")
    except SyntaxError as error:
        return _fault(store, source, f"is damaged at line {error.lineno}")
    except FileNotFoundError:
        pass  # another process has just removed it
    except OSError as error:
        return _fault(store, source, f"cannot be read: {error.strerror or error}")
    return None


def _index_agrees(store: WorkspaceStore) -> bool:
    try:
        with store.reading() as graph:
            named = sum(1 for _ in graph.quads())  # reads every table, so it meets any damage
            for name in store.stamps():
                lacking = []
                for quad in _parsed(store, name):
                    if quad in graph.store:
                        named -= 1
                    else:
                        lacking.append(quad)
                if any(without_details(lacking) if is_documents_source(name) else lacking):
                    return False
            return named <= 0
    except WorkspaceError:
        return False


def _shape_faults(
    store: WorkspaceStore, progress: Callable[[int, int], None] | None
) -> Iterator[Finding]:
    """Validation is slow, so its result is kept until the source changes."""
    stamps = store.stamps()
    own = sorted(name for name in stamps if not name.startswith(_OTHERS_KINDS))
    with memo(store, "shapes") as kept:
        for done, name in enumerate(own):
            if progress:
                progress(done, len(own))
            stamp = f"{stamps[name]} {shapes_version()}"
            for violation in kept.recall(name, stamp, partial(_violations, store, name)):
                yield _fault(store, name, f"breaks a shape at {violation}")


def _violations(store: WorkspaceStore, source: str) -> list[str]:
    try:
        return violations(_parsed(store, source))
    except FileNotFoundError:
        return []


def _gone_imports(graph: Graph) -> Iterator[Finding]:
    for quad in graph.triples(None, SEMINK.importedFrom):
        path = path_of(quad.object.value) if isinstance(quad.object, NamedNode) else None
        if path and not os.path.lexists(path):
            remedy = f"Its statements stay; `semink forget {_quoted(path)}` removes them."
            yield Finding(False, str(path), "was imported, and is no longer there", remedy)


def _correction_findings(
    store: WorkspaceStore, graph: Graph, stored: dict[str, StoredDocument]
) -> Iterator[Finding]:
    applied: dict[str, str | None] = {}
    for document in stored.values():
        try:
            applied |= {note.iri: note.correction for note in annotations_in(graph, document.iri)}
        except WorkspaceError:
            yield _fault(store, document.source, "holds an annotation that cannot be read")
    try:
        kept = corrections(graph)
    except WorkspaceError as error:
        yield Finding(True, "a correction", str(error), _REMEDIES["corrections"])
        return
    for each in kept:
        subject = f'the correction "{each.text}" on page {each.page}'
        if each.document not in stored:
            remedy = "It comes back when the document is synced again."
            yield Finding(False, subject, f"has lost its document {each.document}", remedy)
        elif each.erased:
            remedy = "It is kept, and applies again if the ink comes back."
            yield Finding(
                False, subject, f"has lost its ink in {stored[each.document].path}", remedy
            )
        elif applied.get(each.annotation, each.text) != each.text:
            remedy = f"Run `semink correct {each.annotation} {_quoted(each.text)}`."
            yield Finding(True, subject, "is not the text of its note", remedy)
    for iri in sorted(applied.keys() - {each.annotation for each in kept}):
        if (text := applied[iri]) is not None:
            remedy = f"Run `semink correct {iri} {_quoted(text)}`, or the next sync drops it."
            yield Finding(True, f'the correction "{text}"', "is missing from corrections/", remedy)


def _file_notice(document: StoredDocument, zotero: str | None, digests: Memo) -> Finding | None:
    path, file = document.path, document.file
    try:
        if file.digest and digest_of(path, file.pdf, file.original, zotero, digests) == file.digest:
            return None
        problem = "has changed since it was filed" if file.digest else "holds another document now"
    except InputError as error:
        problem = error.cause if error.path == path else f"needs {error}"
    else:
        if file.digest:
            verb = "sync" if file.read_with else "import"
            return Finding(False, str(path), problem, f"Run `semink {verb} {_quoted(path)}`.")
    remedy = f"Its notes stay. Sync it where it is now, or run `semink forget {document.iri}`."
    return Finding(False, str(path), problem, remedy)


def _quoted(argument: str | Path) -> str:
    return shlex.quote(str(argument))
