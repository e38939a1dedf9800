"""A campaign of load files: its questions, its tables, and what is made from it."""
