"""The graph and its notes in forms that other programs read. Nothing here touches a file."""
