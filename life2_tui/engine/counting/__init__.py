"""Rainflow counting, and the forms that counted cycles take."""
