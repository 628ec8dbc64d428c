"""Turn what a caller passes into clean values, or say what is wrong with it."""
