import pytest

from semink import UsageError, Workspace
from semink.bundled import SAMPLE_PIMO


@pytest.mark.parametrize("method", ["sync", "recognize"])
def test_an_unknown_vocabulary_is_a_usage_error(tmp_path, method):
    with pytest.raises(UsageError, match="one of general, both, personal"):
        getattr(Workspace(tmp_path), method)(SAMPLE_PIMO / "paper.pdf", vocabulary="mine")
