"""Load moments, the long-term spectra made from them, and reliability."""
