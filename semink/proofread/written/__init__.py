"""Corrections inside handwriting."""
