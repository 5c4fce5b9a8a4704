"""Find pen marks and handwriting in pictures. See docs/pictures.md."""
