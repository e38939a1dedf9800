"""From a frequency spectrum to time series and their cycles."""
