"""The printed page: words in reading order, quotes and layout blocks."""
