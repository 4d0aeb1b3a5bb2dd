"""Another program's network: a table of segments, WKT, GeoJSON, or a Python object."""
