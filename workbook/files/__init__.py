"""Bytes to cells and back: a module for each format, and safe saving."""
