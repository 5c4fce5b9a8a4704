import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from semink.search import text_index
from semink.search.text_entries import TOKEN, Entry, Field
from semink.search.text_index import TextIndex
from semink.search.text_query import DEEPEST_BRACKETS
from semink.search.text_snippets import snippet_of

TIERS = [[Field.NOTE, Field.TEXT], [Field.NOTE, Field.TEXT, Field.ALTERNATIVE]]
SHELF = {
    "engine": {Field.TEXT: ["The engine weaves patterns.", "It is optimized by punched cards."]},
    "proof": {Field.TEXT: ["Gödel's proof uses TF-IDF", "cards punched by nobody; 東京大学"]},
    "misread": {Field.NOTE: ["chick this"], Field.ALTERNATIVE: ["thick this", "check this"]},
    "read": {Field.NOTE: ["a long note that says, among much else, to check the engines"]},
}


def index_of(folder, pending, loaded=None):
    def entries_of(name):
        if loaded is not None:
            loaded.append(name)
        return [Entry(name, f"in-{name}", pending[name])]

    return TextIndex(folder, {name: repr(fields) for name, fields in pending.items()}, entries_of)


def found(index, text, **options):
    return [match.iri for match in index.find(text, TIERS, 100, **options).best]


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    return index_of(tmp_path_factory.mktemp("index"), SHELF)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("weaving pattern", {"engine"}),
        ("GODEL", {"proof"}),
        ("Go\u0308del’s", {"proof"}),
        ("idf", {"proof"}),
        ("tf-idf", {"proof"}),
        ("idf-tf", set()),
        ("punched cards", {"engine", "proof"}),
        ('"punched cards"', {"engine"}),
        ("“punched cards”", {"engine"}),
        ('"patterns it"', set()),
        ('"engine patterns"~2', {"engine"}),
        ("note:engine", {"read"}),
        ("Note:engine", {"read"}),
        ('text:"engine weaves"', {"engine"}),
        ("cards NOT weaves", {"proof"}),
        ("(weaves OR nobody) cards", {"engine", "proof"}),
        ("cards weaves OR nobody", {"engine", "proof"}),
        ("NOT cards NOT note:chick", {"read"}),
        ("weaves OR NOT cards", {"engine", "misread", "read"}),
        ("note:(engine OR chick)", {"read", "misread"}),
        ('"engine patterns"~1', set()),
        ("tf-id*", {"proof"}),
        ("NEAR(cards)", set()),
        ("language:en", set()),
        ("optimiz*", {"engine"}),
        ("göd*", {"proof"}),
        ("東京", {"proof"}),
        ("weaves?", {"engine"}),
        ("weaves - patterns", {"engine"}),
        ('"weaves', {"engine"}),
        ("(weaves", {"engine"}),
        ("weaves AND", {"engine"}),
        ("iri:engine", set()),
        ("", set()),
        ("*", set()),
        ("?!", set()),
    ],
)
def test_queries(index, text, expected):
    assert set(found(index, text)) == expected


def test_an_alternative_ranks_below_any_true_reading(index):
    first, second = index.find("check", TIERS, 10).best
    assert (first.iri, second.iri) == ("read", "misread")
    assert (second.spot.field, second.spot.part) == (Field.ALTERNATIVE, 1)


def test_the_spot_is_the_page_with_the_phrase(index):
    (match,) = index.find('"punched cards"', TIERS, 10).best
    snippet = snippet_of(SHELF["engine"][Field.TEXT][match.spot.part], match.spot.runs)
    assert [snippet.text[start:end] for start, end in snippet.highlights] == ["punched cards"]


def test_within_and_limit(index):
    assert found(index, "cards", within={"in-proof"}) == ["proof"]
    assert found(index, "cards", within={"engine"}) == ["engine"]
    assert found(index, "cards", within=set()) == []
    matches = index.find("cards", TIERS, 1)
    assert (len(matches.best), matches.total) == (1, 2)


def test_only_changed_groups_are_indexed_again(tmp_path):
    assert found(index_of(tmp_path, SHELF), "weaves") == ["engine"]
    pending = {**SHELF, "engine": {Field.TEXT: ["spins"]}}
    del pending["proof"]
    loaded = []
    index = index_of(tmp_path, pending, loaded)
    assert found(index, "weaves OR nobody") == []
    assert found(index, "spins") == ["engine"]
    assert set(loaded) == {"engine"}


def test_a_new_stamp_on_the_same_text_indexes_nothing(tmp_path):
    index = index_of(tmp_path, SHELF)
    found(index, "weaves")
    added = []
    touched = TextIndex(
        tmp_path, dict.fromkeys(SHELF, "later"), index.entries_of, lambda *at: added.append(at)
    )
    assert found(touched, "weaves") == ["engine"]
    assert added == []


def test_the_index_does_not_grow_with_every_change(tmp_path):
    sizes = []
    for turn in range(40):
        text = " ".join(f"w{turn}x{number}" for number in range(2000))
        assert found(index_of(tmp_path, {"only": {Field.TEXT: [text]}}), f"w{turn}x7") == ["only"]
        sizes.append(sum(path.stat().st_size for path in tmp_path.iterdir()))
    assert max(sizes[20:]) <= 1.2 * max(sizes[:10])


def test_an_interrupted_catch_up_resumes(tmp_path, monkeypatch):
    monkeypatch.setattr(text_index, "BATCH_CHARACTERS", 1)

    def interrupt(done, total):
        if done == 3:
            raise KeyboardInterrupt

    whole = index_of(tmp_path, SHELF, loaded := [])
    with pytest.raises(KeyboardInterrupt):
        found(TextIndex(tmp_path, whole.stamps, whole.entries_of, interrupt), "cards")
    loaded.clear()
    assert sorted(found(whole, "cards OR check")) == sorted(SHELF)
    assert loaded == ["misread", "read"]


@pytest.mark.parametrize(
    "damage", [None, lambda data: data[:20], lambda data: bytes(len(data)), lambda data: b"[]"]
)
def test_a_damaged_index_is_rebuilt(tmp_path, damage):
    index = index_of(tmp_path, SHELF)
    found(index, "weaves")
    (path,) = tmp_path.glob("*.sqlite")
    if damage:
        path.write_bytes(damage(path.read_bytes()))
    else:
        path.unlink()
    assert found(index, "weaves") == ["engine"]


PIECES = [
    *"()\"*:~^[]{}'\\-# \0\ud800",
    "AND ",
    " OR ",
    "NOT ",
    "note:",
    "cards",
    "é",
    "2",
    "\u00ad",
]


@settings(max_examples=120)
@given(st.lists(st.sampled_from(PIECES) | st.characters(), max_size=12).map("".join))
def test_odd_queries_neither_crash_nor_cost_a_rebuild(index, text):
    found(index, "cards")
    assert set(found(index_of(index.folder, SHELF, loaded := []), text)) <= set(SHELF)
    assert loaded == []


def test_the_deepest_query_that_is_parsed(index):
    text = "nobody OR cards AND NOT (ink " * DEEPEST_BRACKETS + "weav*" + ")" * DEEPEST_BRACKETS
    assert set(found(index, text)) == {"engine", "proof"}


@pytest.mark.parametrize("text", ["(" * 5000 + "weaves", "weaves " * 5000, "(" * 300 + "weaves)"])
def test_huge_queries(index, text):
    assert found(index, text) == ["engine"]


WORDS = st.sampled_from(["ink", "pen", "nib", "rare", "absent"])
QUERIES = st.recursive(
    st.lists(WORDS, min_size=1, max_size=3).map(" ".join),
    lambda inner: st.tuples(st.sampled_from(["AND", "OR", "AND NOT"]), inner, inner),
    max_leaves=4,
)


def spelled(query):
    if isinstance(query, str):
        return f'"{query}"'
    return f"({spelled(query[1])} {query[0]} {spelled(query[2])})"


def holds(query, text):
    if isinstance(query, str):
        return query in text
    left, right = holds(query[1], text), holds(query[2], text)
    return {"AND": left and right, "OR": left or right, "AND NOT": left and not right}[query[0]]


@pytest.fixture(scope="module")
def patchwork(tmp_path_factory):
    """An index that was changed several times, with deleted entries in them, and its texts."""
    import random

    chance, folder, texts = random.Random(1), tmp_path_factory.mktemp("patchwork"), {}
    for _ in range(3):
        for number in chance.sample(range(400), 250):
            words = chance.choices(["ink", "pen", "nib", "rare"], [9, 9, 9, 1], k=4)
            texts[str(number)] = " ".join(words)
        index = index_of(folder, {name: {Field.NOTE: [text]} for name, text in texts.items()})
        found(index, "ink")
    return index, texts


@settings(max_examples=80)
@given(QUERIES)
def test_answers_equal_a_plain_scan(patchwork, query):
    index, texts = patchwork
    answer = {match.iri for match in index.find(spelled(query), TIERS[:1], None).best}
    assert answer == {name for name, text in texts.items() if holds(query, text)}


@given(st.text("ab é.\n<", max_size=300), st.integers(0, 60))
def test_a_highlight_covers_its_word(text, place):
    words = TOKEN.findall(text)
    snippet = snippet_of(text, [range(place, place + 1)])
    assert [snippet.text[start:end] for start, end in snippet.highlights] == words[
        place : place + 1
    ]
    assert "\n" not in snippet.text


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        ("Die Häuser sind nicht alt", "Haus"),
        ("mit den beiden Gleichungen", "Gleichung"),
        ("les données sont générées par le modèle", "générer"),
        ("no es como las funciones del libro", "función"),
    ],
)
def test_word_forms_follow_the_language_of_each_entry(tmp_path, text, asked):
    shelf = {"foreign": {Field.NOTE: [text]}, "english": {Field.NOTE: ["this is the Hauser model"]}}
    index = index_of(tmp_path, shelf)
    assert found(index, asked) == ["foreign"]
    assert index.find(asked, TIERS, 1).best[0].spot
