from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from semink.cli.tables import table_lines


def test_the_widest_column_is_wrapped_at_its_spaces():
    rows = [["id", "note"], ["1", "ask Plana about\nthe mill and the store"], ["22", "織機"]]
    assert list(table_lines(rows, 20)) == [
        "id   note",
        "────────────────────",
        "1    ask Plana about",
        "     the mill and",
        "     the store",
        "22   織機",
    ]


@given(st.lists(st.lists(st.text("ab é織\n\t", max_size=60), min_size=3, max_size=3), min_size=1))
def test_a_table_fits_and_loses_no_letter(rows):
    lines = list(table_lines(rows, 30))
    assert max(map(cell_len, lines)) <= 30
    shown = "".join(lines).replace("─", "")
    assert sorted("".join(shown.split())) == sorted("".join("".join(map("".join, rows)).split()))
