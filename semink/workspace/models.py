"""The optional models for pictures: fetched when asked, then the default for every workspace."""

from __future__ import annotations

import hashlib
import os
import shutil
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_data_path

from semink.errors import RemoteError, WorkspaceError
from semink.handwriting.reading import ReaderSettings, Vocabulary

HUB = "https://huggingface.co"
TIMEOUT_SECONDS = 20


@dataclass(frozen=True)
class PinnedFile:
    repository: str
    revision: str
    name: str
    sha256: str


_READER = "PaddlePaddle/PP-OCRv6_small_rec_onnx", "b8f84f0b80c529de40b4fbb3544b84fa7233a513"
_DETECTOR = "PaddlePaddle/PP-OCRv6_small_det_onnx", "28fe5895c24fd108c19eb3e8479f4ab385fbfc62"
PP_OCR = {  # by the name that each has in the folder
    "inference.onnx": PinnedFile(
        *_READER,
        "inference.onnx",
        "5435fd747c9e0efe15a96d0b378d5bd157e9492ed8fd80edf08f30d02fa24634",
    ),
    "inference.yml": PinnedFile(
        *_READER,
        "inference.yml",
        "ab078671bb49f06228eadccd34f1bb501e157f7a047095ffb943ba81512c77d1",
    ),
    "detect.onnx": PinnedFile(
        *_DETECTOR,
        "inference.onnx",
        "d73e0058b7a8086bbd57f3d10b8bcd4ff95363f67e06e2762b5e814fe9c9410e",
    ),
}


def _folder() -> Path:
    return user_data_path("semink-models", appauthor=False) / "pp-ocrv6-small"


def default_image_model() -> Path | None:
    return _folder() if _folder().is_dir() else None


def reader_settings(
    image_model: str | Path | None = None, vocabulary: str = Vocabulary.BOTH, weight: float = 1.0
) -> ReaderSettings:
    """With the second reader that is named, or else the fetched one."""
    model = Path(image_model) if image_model else default_image_model()
    return ReaderSettings(Vocabulary.named(vocabulary), weight, model)


def remove_image_model() -> bool:
    """Whether there was one."""
    if folder := default_image_model():
        shutil.rmtree(folder)
    return folder is not None


def fetch_image_model(
    files: Mapping[str, PinnedFile] = PP_OCR, endpoint: str | None = None
) -> Path:
    """Download and check the files that are missing. None is used before all of them are right."""
    folder = _folder()
    missing = [name for name, file in files.items() if _sha256(folder / name) != file.sha256]
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            draft = Path(scratch, "model")
            draft.mkdir()
            for name in files.keys() - missing:
                shutil.copyfile(folder / name, draft / name)
            for name in missing:
                (draft / name).write_bytes(_download(files[name], endpoint))
            if missing:
                remove_image_model()
                draft.rename(folder)
    except OSError as error:
        raise WorkspaceError(f"cannot write {folder}: {error.strerror}") from error
    return folder


def _download(file: PinnedFile, endpoint: str | None) -> bytes:
    """The hub's own client would add 25 MB to an installation, for this one request."""
    import httpx

    failure = f"cannot download {file.name} from {file.repository}"
    if os.environ.get("HF_HUB_OFFLINE", "").lower() in ("1", "true", "yes", "on"):
        raise RemoteError(f"{failure}: HF_HUB_OFFLINE is set")
    hub = (endpoint or os.environ.get("HF_ENDPOINT") or HUB).rstrip("/")
    url = f"{hub}/{file.repository}/resolve/{file.revision}/{file.name}"
    try:
        response = httpx.get(url, follow_redirects=True, timeout=TIMEOUT_SECONDS)
        content = response.raise_for_status().content
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        cause = str(error).strip().partition("\n")[0]
        raise RemoteError(f"{failure}: {cause}") from error
    if hashlib.sha256(content).hexdigest() != file.sha256:
        cause = f"{file.name} from {file.repository} has the wrong SHA-256 hash"
        raise RemoteError(f"{cause}; nothing was installed")
    return content


def _sha256(path: Path) -> str | None:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None
