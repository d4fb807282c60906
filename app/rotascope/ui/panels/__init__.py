"""One panel of controls for each lab."""
