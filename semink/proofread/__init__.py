"""Pen marks to edits, on print and in handwriting."""
