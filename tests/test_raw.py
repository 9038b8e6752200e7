import pytest

from beltcat.extract import extract
from support import NAMES, ROOT


@pytest.mark.parametrize("name", NAMES)
def test_a_transcript_holds_no_sentences(name):
    assert "。" not in (ROOT / "raw" / "transcripts" / f"{name}.txt").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", NAMES)
def test_a_transcript_keeps_the_line_numbers_of_the_full_one(name, shared):
    kept, full = (
        (folder / f"{name}.txt").read_text(encoding="utf-8").split("\n")
        for folder in (ROOT / "raw" / "transcripts", shared / "catalogs")
    )
    # A header cell may have lost a note; the cells after it are as they were.
    assert [
        number
        for number, (ours, theirs) in enumerate(zip(kept, full, strict=False))
        if ours and ours != theirs and ours.split("\t")[1:] != (theirs.split("\t")[1:] or None)
    ] == []


@pytest.mark.parametrize("name", NAMES)
def test_a_pdf_reads_cell_for_cell_as_its_transcript(name):
    def rows(path):
        """Without white space and empty columns, and with a repeated row once: a page break joins like tables."""
        found = []
        for table in extract(path).tables:
            texts = [["".join(cell.text.split()) for cell in row] for row in table.rows]
            found += ["".join(heading.text.split()) for heading in table.headings]
            found += zip(*(column for column in zip(*texts, strict=True) if any(column)), strict=True)
        return list(dict.fromkeys(found))

    assert rows(ROOT / "raw" / f"{name}.pdf") == rows(ROOT / "raw" / "transcripts" / f"{name}.txt")
