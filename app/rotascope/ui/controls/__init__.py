"""The controls that every panel is made of."""
