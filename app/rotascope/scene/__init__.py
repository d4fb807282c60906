"""The document, its file format and the examples."""
