"""The graph: store, importers, traversal, wordlists, linking and write-back."""
