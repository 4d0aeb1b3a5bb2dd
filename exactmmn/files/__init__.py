"""Files as text and as JSON, and writing one whole or not at all."""
