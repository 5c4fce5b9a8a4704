"""Zotero's data folder. Its database, and not the PDFs, holds what was marked in its reader."""
