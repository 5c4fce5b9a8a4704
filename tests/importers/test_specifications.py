"""Repeated properties, character sets, inheritance and times, as each standard has them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from semink.formats.reading import read_document
from tests.importers.helpers import Read, calendar, card, event

LABELS = "[] nao:prefLabel ?x"


def from_bytes(path, data):
    path.write_bytes(data)
    return Read(path)


@given(cut=st.integers(1, 14), end=st.sampled_from([b"\r\n ", b"\n\t"]))
def test_a_line_may_be_folded_at_any_byte(tmp_path_factory, cut, end):
    name, folder = "Åsa 蜂 Øy🐝e", tmp_path_factory.mktemp("folded")
    folded = name.encode()[:cut] + end + name.encode()[cut:]
    for file, text in {"a.vcf": card("FN:@"), "a.ics": calendar(event("SUMMARY:@"))}.items():
        assert from_bytes(folder / file, text.encode().replace(b"@", folded)).values(LABELS) == [
            name
        ]


@pytest.mark.parametrize(
    ("name", "charset"),
    [("Ольга Пчела", "KOI8-R"), ("Łucja Żuk", "windows-1250"), ("蜂谷 花", "Shift_JIS")],
)
@pytest.mark.parametrize("saved_again", [False, True])
def test_a_value_has_its_own_character_set(tmp_path, name, charset, saved_again):
    value = name.encode("utf-8" if saved_again else charset)
    data = card(f"FN;CHARSET={charset}:@", "ORG:Bäckerei").encode().replace(b"@", value)
    assert from_bytes(tmp_path / "a.vcf", data).values(LABELS) == sorted([name, "Bäckerei"])


def test_every_name_of_a_card_counts_and_the_preferred_is_the_label(tmp_path):
    names = ["FN;PREF=2:Olga Pchela", "FN;PREF=1:Ольга Пчела", "NOTE;ENCODING=b:a2VlcHMgYmVlcw=="]
    read = Read(tmp_path / "a.vcf", card(*names, "BDAY:--0412"))
    assert (read.values(LABELS), read.values("[] nao:altLabel ?x")) == (
        ["Ольга Пчела"],
        ["Olga Pchela"],
    )
    assert read.values("[] nco:note|nco:birthDate ?x") == ["--04-12", "keeps bees"]


def test_a_group_card_tags_its_members(tmp_path):
    cards = card("FN:Ann Lee", "UID:a1") + card("KIND:group", "FN:Club", "MEMBER:urn:uuid:a1")
    assert Read(tmp_path / "a.vcf", cards).values("[] pimo:hasTag/nao:prefLabel ?x") == ["Club"]


@pytest.mark.parametrize(
    ("duration", "end"),
    [("P1D", "2023-11-05T12:00:00-05:00"), ("PT24H", "2023-11-05T11:00:00-05:00")],
)
@pytest.mark.parametrize(("kind", "term"), [("VEVENT", "dtend"), ("VTODO", "taskDueTime")])
def test_days_follow_the_clock_and_hours_are_exact(tmp_path, duration, end, kind, term):
    alarm = ["BEGIN:VALARM", "DURATION:P3D", "END:VALARM"]
    entry = event("DTSTART;TZID=America/New_York:20231104T120000", *alarm, f"DURATION:{duration}")
    read = Read(tmp_path / "a.ics", calendar(entry.replace("VEVENT", kind)))
    assert (
        read.values("[] pimo:dtend|pimo:taskDueTime ?x")
        == read.values(f"[] pimo:{term} ?x")
        == [end]
    )


def test_an_entry_s_latest_version_counts_with_all_its_texts(tmp_path):
    texts = ["DESCRIPTION:one", "DESCRIPTION:two", "COMMENT:three"]
    new = event("UID:a", "SEQUENCE:2", "SUMMARY:Swarm", *texts)
    read = Read(tmp_path / "a.ics", calendar(new, event("UID:a", "SUMMARY:Old", "COMMENT:gone")))
    assert read.values("[] nao:description|ncal:comment ?x") == ["one", "three", "two"]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.ics", calendar(event("DTSTART;TZID=Nowhere:20240101T120000")), "'Nowhere'"),
        ("a.ics", calendar(event("DTSTART:20240101", "DTSTART:20240202")), "DTSTART twice"),
        ("a.vcf", card("FN:Ann Lee", "BDAY:in May"), "'in May'"),
        ("a.vcf", card("FN:Ann Lee", "EMAIL:none yet"), "'none yet'"),
        ("a.bib", "@misc{a, title={Wax}, crossref={lost}}", "'lost'"),
        ("a.bib", "@misc{a, title={Wax}, year=2001, year=2002}", "year twice"),
    ],
)
def test_a_value_that_is_left_out_gets_a_warning(tmp_path, name, text, cause):
    [(_, said)] = Read(tmp_path / name, text).problems
    assert cause in said


def test_bibtex_inherits_through_any_chain_but_keeps_what_is_its_own(tmp_path):
    read = Read(
        tmp_path / "a.bib",
        """@incollection{wax, title={Wax}, crossref={one}, year=1999}
        @collection{one, title={Volume One}, crossref={all}, doi={10.1000/one}, xdata={k, loop}}
        @mvcollection{all, title={Bees}, author={Ann Lee}, date={2001-05}}
        @xdata{k, keywords={hives}} @xdata{loop, xdata={loop}}""",
    )
    wax = '?e semink:citationKey "wax" . ?e semink:byline|semink:year|semink:date|semink:venue'
    assert read.values(f"{wax}|semink:doi|(pimo:hasTag/nao:prefLabel) ?x") == [
        *("1999", "Ann Lee", "Volume One", "hives")
    ]


def test_a_surname_that_is_also_a_kind_of_body_stays_a_surname(tmp_path):
    authors = "Mary Ann Bureau and Tom Company and The Hive Project and {Wax Council}"
    read = Read(tmp_path / "a.bib", f"@misc{{a, title={{Wax}}, author={{{authors}}}}}")
    assert read.values("[] a pimo:Person ; nao:prefLabel ?x") == ["Mary Ann Bureau", "Tom Company"]


def test_a_markdown_link_may_start_at_the_note_at_the_root_or_nowhere(tmp_path):
    links = "[a](../Top.md) [b](bees/deep/Drone.md) [c](Queen%20Bee.md) [d](/Wax.md) ![[hum.flac]]"
    for name in ["Top", "bees/deep/Drone", "other/Queen Bee", "Wax", "bees/Start"]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / f"{name}.md").write_text(links if "Start" in name else "text")
    related = Read(tmp_path).values("[] pimo:isRelated/nao:prefLabel ?x")
    assert related == ["Drone", "Queen Bee", "Top", "Wax"]


@pytest.mark.parametrize(
    "stamp",
    ['time="86400000"', 'timestampRef="#zero" timeOffset="86400000"', 'timeString="1970-01-02"'],
)
def test_an_inkml_timestamp_gives_its_moment_in_any_way(tmp_path, stamp):
    (tmp_path / "a.inkml").write_text(
        '<ink><definitions><timestamp xml:id="zero" time="0"/></definitions>'
        f"<context><timestamp {stamp}/></context><trace>1 1, 9 9</trace></ink>"
    )
    [stroke] = read_document(tmp_path / "a.inkml").pages[0].strokes
    assert stroke.created.isoformat() == "1970-01-02T00:00:00+00:00"
