import pytest

import beltcat

TEXT = "## S5M 形\n\n(単位: mm)\nこの表は参考です。\n歯数\t<b>外径</b>\n14\t21.32\n15\n16\t24.50\n"


def test_tables_have_captions_headings_and_places(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text(TEXT.replace("15\n", "15\t\n"), encoding="utf-8")
    (table,) = beltcat.tables(path)
    assert (table["page"], table["line"], table["caption"]) == (None, 5, "S5M 形")
    assert table["headings"] == ["S5M 形", "(単位: mm)"]
    assert table["rows"] == [["歯数", "外径"], ["14", "21.32"], ["15", ""], ["16", "24.50"]]
    assert (table["cells"][-1]["line"], table["cells"][-1]["column"]) == (8, 2)


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")])
def test_marked_encodings_and_line_ends_read_alike(tmp_path, encoding, line_end):
    (tmp_path / "a.txt").write_text(TEXT, encoding="utf-8")
    (tmp_path / "b.TSV").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert beltcat.tables(tmp_path / "b.TSV") == beltcat.tables(tmp_path / "a.txt")


def test_a_code_page_is_refused_rather_than_guessed(tmp_path):
    (tmp_path / "a.txt").write_bytes(TEXT.encode("cp932"))
    with pytest.raises(beltcat.BeltcatError, match=r"a\.txt: line 1 is not UTF-8"):
        beltcat.tables(tmp_path / "a.txt")


def test_a_label_above_a_run_of_figures_is_a_table_of_one_column(tmp_path):
    (tmp_path / "a.txt").write_text("ベルト幅(mm)\n6\n10\n15\n", encoding="utf-8")
    assert beltcat.tables(tmp_path / "a.txt")[0]["rows"] == [["ベルト幅(mm)"], ["6"], ["10"], ["15"]]
