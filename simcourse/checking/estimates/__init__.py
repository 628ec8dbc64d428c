"""Judge a function that returns an estimate and its standard error."""
