"""The plain text of a BibTeX field."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache

from pylatexenc.latex2text import LatexNodes2Text

# Fields are not sound LaTeX: they hold bare "%", "&" and "$". So the library is shown one macro at
# a time, which is also many times faster than letting it parse each abstract.
_TOKEN = re.compile(
    r"""\\(?P<accent>[`'^"~=.]|[uvHcdbkr](?![A-Za-z]))
          \s?\{{0,2}(?P<letter>\\(?:ae|AE|[ijoO])(?![A-Za-z])\s?|[^\W\d_])
      | \\url\{(?P<address>[^{}]*)\}
      | \\href\{[^{}]*\}
      | \\(?P<macro>[A-Za-z]+)(?P<space>\s?)
      | \\(?P<escaped>.)
      | ---? | `` | '' | [{}~]""",
    re.VERBOSE | re.DOTALL,
)
_MATHEMATICS = re.compile(r"(?<!\\)\$(?=\S)([^$]{0,200}[^\s$\\])\$(?!\d)")
_LIGATURES = {"--": "\u2013", "---": "\u2014", "``": "\u201c", "''": "\u201d", "~": " "}
_ESCAPES = {"\\": " ", ",": " ", ";": " ", "-": "", "/": "", "!": "", "(": "", ")": "", "@": ""}
_SYMBOLS = {"textless": "<", "textgreater": ">", "textbar": "|", "textunderscore": "_"}


def plain_text(latex: str) -> str:
    text = _TOKEN.sub(_replacement, _MATHEMATICS.sub(r"{\1}", latex))
    return unicodedata.normalize("NFC", " ".join(text.split()))


def verbatim(latex: str) -> str:
    """A DOI, an address or a path, where only the escapes of special characters are LaTeX."""
    return re.sub(r"\{?\\([_%&#])\}?", r"\1", latex.replace("\\textunderscore ", "_")).strip()


def _replacement(token: re.Match[str]) -> str:
    if token["accent"]:
        letter = token["letter"].strip().replace("\\i", "i").replace("\\j", "j")
        return _accented(token["accent"], letter)
    if token["macro"]:
        symbol = _symbol(token["macro"])
        is_letter = len(token["macro"]) <= 2 and symbol.isalpha()  # "Gro\ss e" is one word
        return symbol + (token["space"] if symbol and not is_letter else "")
    if token["escaped"]:
        return _ESCAPES.get(token["escaped"], token["escaped"])
    return token["address"] or _LIGATURES.get(token[0], "")


@lru_cache(maxsize=4096)
def _accented(accent: str, letter: str) -> str:
    return str(_converter().latex_to_text(f"\\{accent}{{{letter}}}"))


@lru_cache(maxsize=4096)
def _symbol(macro: str) -> str:
    """What the macro prints by itself: nothing for one that only dresses its arguments."""
    if macro.endswith("TeX"):
        return macro
    try:
        text = _SYMBOLS.get(macro) or str(_converter().latex_to_text(f"\\{macro}{{1}}{{2}}"))
    except (LookupError, AttributeError, TypeError, ValueError):  # it wanted other arguments
        return ""
    return text.removesuffix("12") if macro in _SYMBOLS or text.endswith("12") else ""


@cache
def _converter() -> LatexNodes2Text:
    return LatexNodes2Text()
