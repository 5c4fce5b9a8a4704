"""Which ink is a mark, which is writing, and what each is about."""
