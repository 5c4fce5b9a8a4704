"""Corrections within handwriting: struck words, insertions, swaps and moves."""
