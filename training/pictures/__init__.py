"""Train the two networks that find and read handwriting in pictures."""
