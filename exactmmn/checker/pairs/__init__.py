"""Whether each wanted pair has a shortest path: quickly in `wanted`, and plainly in `plain`."""
