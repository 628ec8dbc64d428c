"""How answers are judged. What is asked is declared in `helpers.exercises`."""
