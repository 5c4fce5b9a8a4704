"""Adapts the stroke model to one writer, with NumPy alone."""
