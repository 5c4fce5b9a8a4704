"""What `layout` and `find` share: pages that have a look, queries, and the index."""
