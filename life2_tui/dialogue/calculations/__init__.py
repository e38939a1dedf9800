"""The fatigue and crack-growth calculations on the current data sets, and their reports."""
