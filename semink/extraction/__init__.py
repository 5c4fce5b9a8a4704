"""Recovers ink from a page: strokes from its paths, and patches from its pixels."""
