"""Proofreading, measured on pages that are composed from real words and real pen shapes."""
