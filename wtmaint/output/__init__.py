"""Run folders, the files in them, and the style of figures."""
