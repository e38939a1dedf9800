"""Composite materials: diagrams, fits to coupons, sequences and comparisons."""
