"""Main Menu 6: campaigns, load moments, long-term spectra and reliability."""
