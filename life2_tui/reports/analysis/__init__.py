"""The reports of an analysis, of its studies, and of a campaign."""
