from tests.importers.helpers import Read, calendar, card, event

PEOPLE = "[] a pimo:Person ; nao:prefLabel ?x"
OLD_CARD = """BEGIN:VCARD
VERSION:2.1
N;CHARSET=ISO-8859-1;QUOTED-PRINTABLE:M=FCller;J=F6=
rg;;Dr.
ORG:Moor\\, Fen & Co;Peat
TEL;CELL:123
EMAIL;INTERNET:Joerg@Example.org
ADR;WORK:;;Weg 1;Kiel;;;
END:VCARD
"""


def test_a_card_gives_a_person_with_employer_and_town(tmp_path):
    read = Read(tmp_path / "a.vcf", OLD_CARD)
    assert read.values(PEOPLE) == ["Jörg Müller"]
    assert read.values("?p pimo:isOrganizationMemberOf/nao:prefLabel ?x") == ["Moor, Fen & Co"]
    assert read.values("?p pimo:hasLocation/nao:prefLabel ?x") == ["Kiel"]
    assert read.values("?p nco:hasEmailAddress/nco:emailAddress ?x") == ["joerg@example.org"]


def test_a_companys_card_gives_no_person(tmp_path):
    cards = card("KIND:org", "FN:Fen Works") + card("N:;;;;", "FN:Moor Ltd", "ORG:Moor Ltd;")
    read = Read(tmp_path / "a.vcf", cards)
    assert read.values("[] a pimo:Organization ; nao:prefLabel ?x") == ["Fen Works", "Moor Ltd"]
    assert read.values(PEOPLE) == []


def test_duplicate_cards_are_one_person_and_namesakes_are_two(tmp_path):
    duplicates = card("FN:Ann Lee", "EMAIL:ann@a.example") + card("FN:Ann Lee", "TEL:1")
    namesakes = card("FN:Bo Li", "EMAIL:bo@a.example") + card("FN:Bo Li", "EMAIL:li@b.example")
    read = Read(tmp_path / "a.vcf", duplicates + namesakes)
    assert read.values(PEOPLE) == ["Ann Lee", "Bo Li", "Bo Li"]


def test_bad_cards_and_lines_are_reported_and_the_rest_is_kept(tmp_path):
    text = card("FN:Ann Lee", "no colon") + "BEGIN:VCARD\nFN:Cut Off\n" + card("TEL:1")
    read = Read(tmp_path / "a.vcf", text + card("FN:Bo Li"))
    assert read.values(PEOPLE) == ["Ann Lee", "Bo Li"]
    assert [line for line, _ in read.problems] == [4, 6, 8]


def test_an_event_has_its_times_place_and_attendees(tmp_path):
    meeting = event(
        "UID:1",
        "SUMMARY:Peat\\, again",
        "DTSTART;TZID=Europe/Berlin:20240701T090000",
        "DURATION:PT90M ",
        "LOCATION:Room 2",
        'ORGANIZER;CN="Lee, Ann (Botany)":mailto:ann@a.example',
        "ATTENDEE:MAILTO:bo@a.example",
        "ATTENDEE;CUTYPE=ROOM;CN=Greenhouse:mailto:g@a.example",
        "CATEGORIES:peat,fen",
    )
    read = Read(tmp_path / "a.ics", calendar(meeting))
    assert read.values("[] a pimo:Event ; nao:prefLabel ?x") == ["Peat, again"]
    assert read.values("?e pimo:dtend ?x") == ["2024-07-01T10:30:00+02:00"]
    assert read.values("?e pimo:attendee/nao:prefLabel ?x") == ["Ann Lee", "bo@a.example"]
    assert read.values("?e pimo:hasLocation/nao:prefLabel ?x") == ["Greenhouse", "Room 2"]
    assert read.values("?e pimo:hasTag/nao:prefLabel ?x") == ["fen", "peat"]


def test_a_bad_event_is_reported_and_the_rest_is_kept(tmp_path):
    text = calendar(
        event("SUMMARY:No date", "DTSTART:soon"),
        "BEGIN:VEVENT\nSUMMARY:Cut off\n",
        event("SUMMARY:Holiday", "DTSTART;VALUE=DATE:20240701"),
    )
    read = Read(tmp_path / "a.ics", text)
    assert read.values("?e nao:prefLabel ?x") == ["Holiday", "No date"]
    assert read.values("?e pimo:dtstart ?x") == ["2024-07-01T00:00:00"]
    assert [line for line, _ in read.problems] == [3, 7]


def test_a_time_zone_that_changes_every_second_is_not_unrolled(tmp_path):
    zone = (
        "BEGIN:VTIMEZONE\nTZID:Restless\nBEGIN:STANDARD\nDTSTART:16010101T000000\n"
        "RRULE:FREQ=SECONDLY\nTZOFFSETFROM:+0100\nTZOFFSETTO:+0200\nEND:STANDARD\nEND:VTIMEZONE\n"
    )
    text = calendar(zone, event("SUMMARY:A", "DTSTART;TZID=Restless:20240701T090000"))
    read = Read(tmp_path / "a.ics", text)
    assert "yearly rule" in read.problems[0][1]
    assert read.values("?e pimo:dtstart ?x") == ["2024-07-01T09:00:00"]
