import pytest

from support import SHARED, Served, run_stages


@pytest.fixture
def read(tmp_path):
    """Run a text, with | for tabs, through extract, normalise and validate."""

    def read_text(text):
        path = tmp_path / "doc.txt"
        path.write_text(text.replace("|", "\t"), encoding="utf-8")
        return Served(run_stages(path))

    return read_text


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip("the full transcripts and the answer key are not beside this checkout")
    return SHARED
