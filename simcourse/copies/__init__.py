"""A student's copies of the notebooks: which edition each is, and bringing it up to date."""
