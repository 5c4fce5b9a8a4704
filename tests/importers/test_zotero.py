from semink.pimo import importers
from tests.importers.helpers import Read

EXPORT = """<rdf:RDF
 xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
 xmlns:z="http://www.zotero.org/namespaces/export#"
 xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"
 xmlns:foaf="http://xmlns.com/foaf/0.1/" xmlns:bib="http://purl.org/net/biblio#"
 xmlns:link="http://purl.org/rss/1.0/modules/link/">
    <bib:Article rdf:about="http://example.org/a paper">
        <z:itemType>journalArticle</z:itemType><dc:title>Peat &amp; time</dc:title>
        <dcterms:isPartOf rdf:resource="urn:issn:1"/><link:link rdf:resource="#item_2"/>
        <dcterms:isReferencedBy rdf:resource="#item_3"/>
        <dc:subject>bogs</dc:subject>
        <dc:subject><z:AutomaticTag><rdf:value>carbon</rdf:value></z:AutomaticTag></dc:subject>
        <bib:authors><rdf:Seq><rdf:li><foaf:Person>
            <foaf:surname>Lee</foaf:surname><foaf:givenName>Ann</foaf:givenName>
        </foaf:Person></rdf:li></rdf:Seq></bib:authors>
    </bib:Article>
    <bib:Journal rdf:about="urn:issn:1">
        <dc:title>Mires</dc:title><dc:identifier>DOI 10.1000/peat</dc:identifier>
    </bib:Journal>
    <z:Attachment rdf:about="#item_2">
        <z:itemType>attachment</z:itemType><rdf:resource rdf:resource="files/2/Lee &amp; co.pdf"/>
    </z:Attachment>
    <bib:Memo rdf:about="#item_3"><rdf:value>&lt;p&gt;Read twice&lt;/p&gt;</rdf:value></bib:Memo>
    <z:Collection rdf:about="#collection_1">
        <dc:title>Thesis</dc:title><dcterms:hasPart rdf:resource="http://example.org/a paper"/>
    </z:Collection>
</rdf:RDF>
"""


def test_an_item_has_its_journal_tags_note_collection_and_file(tmp_path):
    attached = tmp_path / "files" / "2" / "Lee & co.pdf"
    attached.parent.mkdir(parents=True)
    attached.touch()
    read = Read(tmp_path / "a.rdf", EXPORT)
    assert importers.claims(tmp_path / "a.rdf")
    assert read.values(
        '[] nie:title "Peat & time" ; (!rdf:type|^pimo:isRelated)/nao:prefLabel ?x'
    ) == [*("Ann Lee", "Mires", "Read twice", "Thesis", "bogs", "carbon")]
    assert read.values("?e semink:doi|nie:url ?x") == ["10.1000/peat", attached.as_uri()]


def test_an_item_nested_without_end_is_left_out(tmp_path):
    deep = "    " + "<bib:Book><dc:relation>" * 999 + "</dc:relation></bib:Book>" * 999
    read = Read(tmp_path / "a.rdf", EXPORT.replace("</rdf:RDF>", f"{deep}\n</rdf:RDF>"))
    assert "nesting" in read.problems[0][1]
    assert read.values("?e nie:title ?x") == ["Peat & time"]


def test_a_bad_item_is_reported_with_its_line_and_the_rest_is_kept(tmp_path):
    read = Read(tmp_path / "a.rdf", EXPORT.replace("Thesis</dc:title>", "Thesis</dc:wrong>"))
    assert [line for line, _ in read.problems] == [24]
    assert read.values("?e nie:title|semink:venue ?x") == ["Mires", "Peat & time"]
