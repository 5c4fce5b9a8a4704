"""Finding by text and by layout."""
