"""Proofreading marks on print."""
