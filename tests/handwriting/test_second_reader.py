"""The download is tried against a mock on loopback only. The model is the rapidocr wheel's copy."""

import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
import yaml

from benchmarks.second_reader import borrowed_model
from sample_pimo.pen import Pen
from semink.errors import InputError, RemoteError
from semink.handwriting.beam import search
from semink.handwriting.decoder import Decoder
from semink.handwriting.image_reader import ImageReader
from semink.handwriting.normalize import normalize
from semink.handwriting.reading import ReaderSettings
from semink.handwriting.recognizer import Recognizer
from semink.handwriting.wordlist import Wordlist
from semink.ink.trace import Trace
from semink.networks import open_model
from semink.workspace.models import PinnedFile, default_image_model, fetch_image_model
from tests.conftest import skip_or_fail

INK = Pen().write("check the second table", 0, 0)
REVISION = "0123456789abcdef0123456789abcdef01234567"
FILES = {"inference.onnx": b"weights", "inference.yml": b"alphabet", "detect.onnx": b"detector"}
PLACES = {name: ("mock/reader", name) for name in FILES}
PLACES["detect.onnx"] = "mock/detector", "inference.onnx"
RELEASE = {
    name: PinnedFile(repository, REVISION, remote, hashlib.sha256(FILES[name]).hexdigest())
    for name, (repository, remote) in PLACES.items()
}
PATHS = {f"/{f.repository}/resolve/{REVISION}/{f.name}": name for name, f in RELEASE.items()}


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return borrowed_model(tmp_path_factory.mktemp("model")) or skip_or_fail("no rapidocr wheel")


def read_picture(folder):
    language, _ = Decoder(Wordlist(), ReaderSettings()).beside()
    return search(ImageReader(folder)(normalize(Trace.of(INK))).chances, language)[0].text


def test_it_reads_alone_and_fused(model):
    assert read_picture(model) == "check the second table"
    fused = Recognizer(settings=ReaderSettings(image_model=model)).read([INK])
    assert fused.text.lower() == "check the second table"
    assert fused.confidence != Recognizer().read([INK]).confidence


def test_an_alphabet_beside_the_model_comes_first(model, tmp_path):
    (tmp_path / "inference.onnx").symlink_to(model / "inference.onnx")
    listed = open_model(model / "inference.onnx").get_modelmeta().custom_metadata_map["character"]
    alphabet = listed.replace("t", "f").replace("T", "F").removesuffix("\n").split("\n")
    settings = tmp_path / "inference.yml"
    settings.write_text(
        yaml.dump({"PostProcess": {"character_dict": alphabet}}, allow_unicode=True), "utf-8-sig"
    )
    assert read_picture(tmp_path).endswith("second fable")

    settings.write_text("PostProcess: {character_dict: [a, b]}")
    with pytest.raises(InputError, match="the alphabet has 4 classes"):
        ImageReader(tmp_path)
    settings.write_text("- just\n- a list")
    with pytest.raises(InputError, match=r"inference\.yml"):
        ImageReader(tmp_path)


def test_a_folder_without_a_model_is_named(tmp_path):
    with pytest.raises(InputError, match=r"holds no inference\.onnx"):
        ImageReader(tmp_path)
    (tmp_path / "inference.onnx").write_bytes(b"not a model")
    with pytest.raises(InputError, match="damaged"):
        ImageReader(tmp_path)


@pytest.fixture
def hub(tmp_path, monkeypatch):
    monkeypatch.setattr("semink.workspace.models._folder", lambda: tmp_path / "models" / "reader")
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.delenv("HF_HUB_OFFLINE", raising=False)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            """As the real hub does, it sends the client on to a download server."""
            asked, moved, _ = self.path.partition("?stored")
            server.asked.append(asked)
            body = server.files.get(PATHS.get(asked)) if moved else None
            self.send_response(200 if body else 404 if moved else 302)
            self.send_header("Location", f"{asked}?stored")
            self.end_headers()
            self.wfile.write(body or b"")

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.asked = dict(FILES), []
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def test_fetch_installs_the_pinned_files_once(hub, semink):
    assert default_image_model() is None
    folder = fetch_image_model(RELEASE, hub.url)
    assert default_image_model() == folder
    assert {name: (folder / name).read_bytes() for name in FILES} == FILES
    hub.asked.clear()
    fetch_image_model(RELEASE, hub.url)
    assert hub.asked == []
    (folder / "detect.onnx").unlink()  # as an earlier release left it
    fetch_image_model(RELEASE, hub.url)
    assert {PATHS[path] for path in hub.asked} == {"detect.onnx"}
    assert {name: (folder / name).read_bytes() for name in FILES} == FILES
    semink("model", "remove")
    assert default_image_model() is None


def test_fetch_follows_the_usual_settings_of_the_hub(hub, monkeypatch):
    monkeypatch.setenv("HF_ENDPOINT", f"{hub.url}/")
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    with pytest.raises(RemoteError, match="HF_HUB_OFFLINE"):
        fetch_image_model(RELEASE)
    assert hub.asked == []
    monkeypatch.delenv("HF_HUB_OFFLINE")
    assert fetch_image_model(RELEASE) == default_image_model()


@pytest.mark.parametrize(("served", "cause"), [(b"tampered", "SHA-256"), (None, "cannot download")])
def test_a_failed_fetch_installs_nothing(hub, served, cause):
    hub.files["inference.yml"] = served
    with pytest.raises(RemoteError, match=cause):
        fetch_image_model(RELEASE, hub.url)
    assert default_image_model() is None
