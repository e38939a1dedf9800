"""The flows that count a series or a synthesized spectrum into a stress state."""
