"""Economies from files."""
