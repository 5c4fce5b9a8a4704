"""Read handwriting from a picture of one line. See docs/picture-models.md."""
