"""Recorded rotations: one reader for tables from any device, and what explains their jumps."""
