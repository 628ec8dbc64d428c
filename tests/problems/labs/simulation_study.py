"""Lab E's kinds of problem, solved from their statements, as in `simulations`."""
