"""What lies under `Home`: the files, the store derived from them, and small caches."""
