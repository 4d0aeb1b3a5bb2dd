"""Plain text and CSV. The first rows settle a layout, and every line is then held to it."""
