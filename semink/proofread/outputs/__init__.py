"""What edits are turned into: text, diffs, documents and patches."""
