"""Looking into load files: which runs there are, and what one channel holds."""
