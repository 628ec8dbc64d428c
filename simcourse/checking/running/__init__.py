"""Run a student's code, whatever it does."""
