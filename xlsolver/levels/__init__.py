"""Min and max: the paper's costs, under demand that is not known (see docs/model.md)."""
