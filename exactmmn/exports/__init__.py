"""A network for other tools: NetworkX, GeoJSON and CSV."""
