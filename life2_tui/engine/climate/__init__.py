"""The wind, its turbulence, its bins, and the calendar of a turbine's service."""
