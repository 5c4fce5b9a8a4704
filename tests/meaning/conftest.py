import pytest

from tests.meaning.desk import Desk


@pytest.fixture
def desk(tmp_path):
    """The workspace that the `semink` fixture's commands use."""
    return Desk(tmp_path / "workspace")
