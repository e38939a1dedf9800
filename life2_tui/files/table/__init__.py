"""The one reader of tables, in stages: source, cells, layout, headings, body and table."""
