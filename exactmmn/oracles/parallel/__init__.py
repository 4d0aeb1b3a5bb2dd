"""Independent calls on several processes or machines."""
