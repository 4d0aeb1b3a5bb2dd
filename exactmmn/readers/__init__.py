"""Points, balls and networks from the files and tables that users bring.

`points` tells a file's format from its content, and hands it to `formats` or, if it is plain text
or CSV, to `tables`. `python_tables` applies the same rules to objects in memory, and `networks`
reads another program's segments. Where a file could mean two things, a reader refuses or warns.
"""
