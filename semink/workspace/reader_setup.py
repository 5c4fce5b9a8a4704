"""The reader's settings: what the user asks for now, and what the workspace keeps."""

from __future__ import annotations

from dataclasses import replace

from semink.handwriting.reading import ReaderSettings
from semink.workspace.languages import lasting_language, note_languages
from semink.workspace.learning_advice import HAND_FOLDER
from semink.workspace.models import reader_settings
from semink.workspace.reading_options import ReadingOptions
from semink.workspace.store import WorkspaceStore


def settings_in(store: WorkspaceStore, options: ReadingOptions) -> ReaderSettings:
    return replace(
        reader_settings(options.image_model, options.vocabulary, options.weight),
        language=options.language or lasting_language(store),
        note_languages=note_languages(store),
        hand=store.folder / HAND_FOLDER,
    )
