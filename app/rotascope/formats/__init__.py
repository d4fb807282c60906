"""What people type, paste and open: forms, presets, recordings, meshes and robots."""
