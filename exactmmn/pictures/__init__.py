"""Pictures of networks, verdicts and decompositions. Importing this loads no drawing library.

`subjects` turns what is to be drawn into a `scene` of plain shapes, placed by a `viewport`.
`canvas` paints it with matplotlib, and `tikz` writes it for TeX. `page` is the interactive file.
"""
