"""What a paper says of itself in print: its authors, its identifiers, what it cites and coins."""
