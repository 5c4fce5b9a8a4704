"""The steps by which a file becomes a document in the graph, and its notes get their facts."""
