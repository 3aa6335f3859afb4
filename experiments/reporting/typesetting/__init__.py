"""A table of text, and its LaTeX and Markdown."""
