import numpy as np
import pytest

from sample_pimo.pen import Pen
from semink.errors import UsageError
from semink.handwriting.decoder import Decoder
from semink.handwriting.reading import ReaderSettings
from semink.handwriting.recognizer import Recognizer
from semink.handwriting.views import View
from semink.handwriting.wordlist import Wordlist
from semink.text.languages import LANGUAGES
from semink.text.words import fold, words_of
from tests.handwriting.made import read, seen, sight_of

SENTENCES = {
    "en": "this proof is not quite right",
    "de": "das müssen wir später prüfen",
    "fr": "cette méthode est déjà connue",
    "es": "la solución también es pequeña",
    "it": "questo è il caso più difficile",
    "pt": "não há uma solução melhor",
    "nl": "dit is geen goed voorbeeld",
}
HAND_OR_HUND = ("h", {"a": 0.1, "u": 0.9}, "nd")


@pytest.mark.parametrize("code", LANGUAGES)
def test_each_language_is_found_unasked_and_keeps_its_accents(code):
    reading = read(seen(SENTENCES[code]))
    assert (reading.text, reading.language) == (SENTENCES[code], code)


@pytest.mark.parametrize(
    ("code", "written", "expected"),
    [
        ("de", "fur die Prufung", "für die Prüfung"),
        ("de", "die Straße", "die Straße"),
        ("de", "schon", "schon"),
        ("de", "schön", "schön"),
        ("fr", "l'ecriture", "l'écriture"),
        ("fr", "ou", "ou"),
        ("fr", "où", "où"),
        ("en", "the resume", "the resume"),
    ],
)
def test_the_ink_and_the_word_list_decide_on_accents_together(code, written, expected):
    assert read(seen(written), language=code).text == expected


def test_a_fixed_language_settles_doubtful_ink():
    assert read(seen(*HAND_OR_HUND), language="en").text == "hand"
    assert read(seen(*HAND_OR_HUND), language="de").text == "hund"


def test_the_print_and_the_users_other_notes_suggest_a_language():
    ink, page = seen(*HAND_OR_HUND), "Wir zeigen in dieser Arbeit, dass das Verfahren nicht genügt."
    assert read(ink).language == "en"
    assert read(ink, page=page).language == "de"
    assert read(ink, note_languages=(("de", 20),)).language == "de"


def test_a_documents_earlier_notes_suggest_a_language():
    decoder = Decoder(Wordlist(), ReaderSettings())
    for _ in range(3):
        decoder.read(sight_of(View(seen(SENTENCES["de"]), 1.0)))
    assert decoder.read(sight_of(View(seen(*HAND_OR_HUND), 1.0))).text == "hund"


def test_a_german_note_with_an_english_term_on_an_english_page():
    page = "We show that the learning rate matters more than the size of the network does."
    reading = read(seen("warum ist die learning rate so groß"), page=page)
    assert (reading.text, reading.language) == ("warum ist die learning rate so groß", "de")


@pytest.mark.parametrize("text", ["→ see ①", "α ≤ 3", "x² ≈ 4", "good ✓", "⇒ 3 × 4 ≠ ∞"])
def test_margin_symbols_pass_through_the_search(text):
    assert read(seen(text)).text == text


def test_a_note_without_words_has_no_language():
    assert read(seen("42 ?")).language is None


def test_an_unknown_language_is_refused():
    with pytest.raises(UsageError, match="one of en, de"):
        ReaderSettings(language="xx")


@pytest.mark.parametrize("meant", ["wir könnten", "er würde", "sie hätte"])
def test_the_model_sees_dots_that_are_added_late(meant):
    """Both spellings are German words, so only the ink can tell. The ink is synthetic."""
    bare = fold(meant)
    place = next(place for place, letter in enumerate(meant) if not letter.isascii())
    first, last = (len(Pen().write(bare[:end], 0, 0)) for end in (place, place + 1))
    ink = Pen().write(bare, 0, 0)
    letter = np.vstack(ink[first:last])
    corner, size = letter.min(axis=0), np.ptp(letter, axis=0)
    dots = [corner + size * [[share, -0.6], [share, -0.35]] for share in (0.15, 0.85)]
    assert Recognizer().read([ink]).text.lower() == bare
    assert Recognizer().read([ink + dots]).text.lower() == meant


def test_a_transcript_settles_doubt_but_does_not_overrule_clear_ink():
    def with_transcript(ink, transcript):
        views = sight_of(View(ink, 1.0))
        return Decoder(Wordlist(), ReaderSettings()).read(views, transcript=transcript).text

    doubtful = seen("a big h", {"a": 0.6, "u": 0.4}, "t")
    assert with_transcript(doubtful, "") == "a big hat"
    assert with_transcript(doubtful, "a big hut") == "a big hut"
    assert with_transcript(seen("a big hat"), "one small dog") == "a big hat"


def test_a_footnotes_sign_is_no_part_of_its_word():
    assert words_of("the proof² holds") == ["the", "proof", "holds"]
