"""The replay: the same ordering as today, followed through past sales."""
