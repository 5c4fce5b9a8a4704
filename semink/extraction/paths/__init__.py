"""Marks that an app baked into the page, and how they are told from its print and figures."""
