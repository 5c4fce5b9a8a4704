"""How the shipped stroke model is made. Not installed; see docs/model-card.md."""
