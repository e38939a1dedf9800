"""What a plot shows, described once and drawn for the terminal or for hard copy."""
