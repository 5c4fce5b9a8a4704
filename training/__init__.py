"""How the shipped models are made. Not installed; see docs/model-card.md."""
