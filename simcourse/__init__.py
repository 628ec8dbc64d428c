"""The machinery that serves the course. It knows no lecture, and never imports `helpers`.

All of it is private: notebooks reach it through `helpers`.
"""
