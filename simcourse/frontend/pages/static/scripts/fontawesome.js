// This stands in for the theme's 1.5 MB of icons. Its style sheet has the same ones, as a font.
