"""The pen's way, recovered from the filled outline that an app drew around it."""
