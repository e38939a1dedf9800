"""Fatigue life and crack growth of wind-turbine components, after Sandia's LIFE2."""

__version__ = "0.2.0"
