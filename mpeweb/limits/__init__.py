"""Editions of the limit and threshold tables, and their admin."""
