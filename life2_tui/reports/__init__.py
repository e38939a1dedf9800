"""Results as text, tables, HTML and spreadsheets."""
