"""Time series and their spectra."""
