"""Plain text: decoding files and splitting words."""
