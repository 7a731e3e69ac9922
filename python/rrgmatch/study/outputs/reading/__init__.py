"""The tidy tables laid out for reading, in Markdown, LaTeX, HTML and on a terminal."""
