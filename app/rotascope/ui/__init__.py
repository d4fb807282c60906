"""The window, its shared controls and one panel per lab."""
