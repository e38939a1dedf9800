"""The first stage of an analysis: its keys, checked, and its file."""
