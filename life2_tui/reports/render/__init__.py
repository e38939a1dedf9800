"""What a report is made of, and how it becomes text, HTML and sheets."""
