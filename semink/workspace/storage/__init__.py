"""What lies under `WorkspaceStore`: the files, the store derived from them, and small caches."""
