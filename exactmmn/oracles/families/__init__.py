"""Seeded families of hard terminals."""
