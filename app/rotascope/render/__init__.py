"""Pictures to pixels, on screen or off."""
