"""Scenes to videos, images, SVG and tables."""
