"""Main Menu O: opening files, and the browser of load files."""
