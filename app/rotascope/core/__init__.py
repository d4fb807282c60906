"""Rotation maths on numpy arrays."""
