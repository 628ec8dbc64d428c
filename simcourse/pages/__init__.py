"""Turn notebooks into HTML pages that need no kernel and no network."""
