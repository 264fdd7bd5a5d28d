"""The paper's mathematics: the cost of a cycle, and its exact optimum within limits."""
