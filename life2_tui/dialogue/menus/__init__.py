"""One module for each menu."""
