"""The languages that semink reads."""

from semink.errors import UsageError

LANGUAGES = ("en", "de", "fr", "es", "it", "pt", "nl")


def check_language(code: str) -> None:
    if code not in LANGUAGES:
        raise UsageError(f"the language must be one of {', '.join(LANGUAGES)}, not {code!r}")
