"""Judge a function that draws a sample."""
