"""The interactive page: one HTML file that holds its data and its script, and fetches nothing.

`content` says what the page shows and `claims` what it says; `frames` and `algorithm` turn the
shapes into ranks, and `document` puts the file together.

The script starts in `page.js`, where the controls change `state.js`. From that and `data.js`,
`layers.js` and `pair.js` make the shapes that `picture.js` shows, and `labels.js`, `panel.js` and
`answer.js` the words. `paths.js` decides on ranks and `exact.js` writes numbers from integers;
floats serve only to draw, and to find what is pointed at.
"""
