"""Ink to text, steered by a wordlist. Knows no RDF."""
