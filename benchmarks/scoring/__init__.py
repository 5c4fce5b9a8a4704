"""Compares the JSON that semink prints with labels. It imports nothing of semink's."""
