"""The letters of a source file that reach the page, each with its place in the file."""

from __future__ import annotations

import html
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from semink.text.words import fold

_TEX_SILENT = (
    "label|(?:c|C|eq|auto|page|name)?ref|[a-z]*cite[a-z]*|includegraphics|input|include|usepackage|"
    "documentclass|bibliography(?:style)?|begin|end|[hv]space|index|href|(?:text)?color|bibitem"
)
_TEX_ACCENTS = dict(zip("`'^\"~=.", "\u0300\u0301\u0302\u0308\u0303\u0304\u0307", strict=True))
_TEX_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
)
_TEX = re.compile(
    r"""(?P<accented>\{\\[`'^"~=.]\\?[a-zA-Z]\}|\\[`'^"~=.](?:\{\\?[a-zA-Z]\}|[a-zA-Z]))"""
    r"|\\(?P<escaped>[&%$#_{}])"
    r"|(?P<hidden>%[^\r\n]*|\\begin\{comment\}(?s:.*?)\\end\{comment\}|\\iffalse\b(?s:.*?)\\fi\b"
    rf"|\\(?:{_TEX_SILENT})\*?(?:\[[^\]]{{0,200}}\])*\{{[^{{}}]*\}}"
    r"|\\(?:(?:re)?newcommand|def)\b[^\r\n]*|\\[a-zA-Z@]+\*?|\\[-/]|[{}$])"
    r"|(?P<space>\\.|~)"
)
_MARKDOWN = re.compile(
    r"(?P<entity>&#?\w{1,10};)|\\(?P<escaped>[^\w\s]|_)"
    r"|(?P<hidden><!--(?s:.*?)-->|</?[a-zA-Z][^<>\n]*>|\]\([^()\s]*(?: \"[^\"\n]*\")?\)"
    r"|\[[@^][^\]\n]*\]|!?\[|\]|[*`]+|~~|(?<!\w)_+|_+(?!\w)|(?m:^ *[#>]+))"
)
_PLAIN = re.compile("(?P<hidden>\u00ad|(?<=[a-z])-\r?\n(?=[a-z]))")
_SYNTAXES = {
    **dict.fromkeys((".tex", ".ltx", ".latex"), _TEX),
    **dict.fromkeys((".md", ".markdown", ".qmd", ".rmd"), _MARKDOWN),
}
_TOKEN = re.compile(r"(?:[^\W_]|[\u0300-\u036f])+")


@dataclass(frozen=True)
class Token:
    """A run of letters and digits. Print and source agree on these, if on little else."""

    key: str
    start: int
    end: int


def tokens_of(text: str) -> list[Token]:
    return [Token(fold(match[0]), *match.span()) for match in _TOKEN.finditer(text)]


@dataclass(frozen=True)
class Prose:
    source: str
    text: str
    spans: list[tuple[int, int]]  # in the source, for each character of the text
    syntax: re.Pattern[str]

    @classmethod
    def of(cls, source: str, path: Path) -> Prose:
        syntax = _SYNTAXES.get(path.suffix.lower(), _PLAIN)
        parts: list[str] = []
        spans: list[tuple[int, int]] = []
        done = 0
        for match in [*syntax.finditer(source), None]:
            start = match.start() if match else len(source)
            parts.append(source[done:start])
            spans += zip(range(done, start), range(done + 1, start + 1), strict=True)
            if match:
                parts.append(_shown(match))
                spans += [match.span()] * len(parts[-1])
                done = match.end()
        return cls(source, "".join(parts), spans, syntax)

    def escaped(self, text: str) -> str:
        """New text, written so that it is not taken for markup."""
        if self.syntax is _TEX:
            return text.translate(_TEX_ESCAPES)
        return re.sub(r"[\\*_`\[\]<]", r"\\\g<0>", text) if self.syntax is _MARKDOWN else text


def _shown(match: re.Match[str]) -> str:
    match match.lastgroup:
        case "accented":
            bare = re.sub(r"[\\{}]", "", match[0])
            return unicodedata.normalize("NFC", bare[-1] + _TEX_ACCENTS[bare[0]])
        case "escaped":
            return match["escaped"]
        case "entity":
            return html.unescape(match[0])
        case "space":
            return " "
    return ""
