"""The figures. A panel is a function of an Axes and the tables, and computes no theory."""
