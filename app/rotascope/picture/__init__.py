"""What can be drawn, as plain data."""
