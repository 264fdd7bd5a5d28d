"""The paper that goes to a supplier."""
