"""Strokes, geometry, text lines and shapes. No I/O."""
