"""Distributions and moments of loads, and reliability."""
