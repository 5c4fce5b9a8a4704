"""Turns the files that people already have into PIMO triples, and decides who is who."""
