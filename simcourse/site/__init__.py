"""The web edition: pages to read, and the same notebooks running in JupyterLite."""
