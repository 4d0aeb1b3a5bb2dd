"""The interactive page: one HTML file that holds its data and its script, and fetches nothing.

`content` says what the page shows, `frames` and `algorithm` turn that into ranks, and `document`
puts the file together. The script starts in `page.js`. In it, `paths.js` decides on ranks and
`exact.js` writes numbers from integers; floats serve only to draw, and to find what is pointed at.
"""
