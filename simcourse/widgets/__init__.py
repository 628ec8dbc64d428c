"""Join sliders to a picture, and redraw it quickly."""
