"""How common each English word is, from wordfreq."""

from functools import cache


@cache
def english_frequencies() -> dict[str, float]:
    """Each word's share of running words, commonest first."""
    import wordfreq  # slow to load, and many commands never need it

    frequencies: dict[str, float] = {}
    for centibels, words in enumerate(wordfreq.get_frequency_list("en", "large")):
        frequencies |= dict.fromkeys(words, 10 ** (-centibels / 100))
    return frequencies
