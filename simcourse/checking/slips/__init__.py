"""Find a slip that nobody declared, by editing a copy of the answer."""
