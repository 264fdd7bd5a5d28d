"""Today's min and max where something changes over time: see docs/model.md."""
