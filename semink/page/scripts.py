"""Where the end of a line stands for no space."""

import re

# Chinese, Japanese and their punctuation. Korean parts its words with spaces.
UNSPACED = (
    "\u2e80-\u2fdf\u3001-\u30ff\u31f0-\u31ff\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff"
    "\uff01-\uff9f\U00020000-\U0003134f"
)
_SOUTH_EAST_ASIAN = "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff"  # Thai, Lao, Burmese and Khmer
_DASHES = "\u2012-\u2015"

_RUNS_ON = re.compile(
    f"[{UNSPACED}]\n[{UNSPACED}0-9\u2018-\u201d\u2026]|[0-9\u2018-\u201d\u2026]\n[{UNSPACED}]"
    f"|[{_SOUTH_EAST_ASIAN}]\n[{_SOUTH_EAST_ASIAN}]"
    f"|[^\\s][{_DASHES}/]\n\\S|\\S\n[\u2014\u2015]\\w"  # a dash or a slash that is set closed up
)
_ADDRESS = re.compile(r"(?:://|www\.|doi\.org/)\S*[-._=?&#:]$|^https?:$")
_WHOLE_ADDRESS = re.compile(r"(?:://|www\.)\S*/$")
_PART_OF_ADDRESS = re.compile(r"[a-z0-9/]\S*[/._=-]\w|//")
_UNSPACED_WORD = re.compile(f"[{UNSPACED}{_SOUTH_EAST_ASIAN}]")


def runs_on(last: str, first: str) -> bool:
    """Whether the last word of one line and the first of the next are written without a space."""
    if _ADDRESS.search(last) or _WHOLE_ADDRESS.search(last):
        return bool(_PART_OF_ADDRESS.match(first))
    return bool(_RUNS_ON.search(f"{last[-2:]}\n{first[:2]}"))


def is_unspaced(letter: str) -> bool:
    """Whether its script does not show where words end."""
    return bool(_UNSPACED_WORD.match(letter))
