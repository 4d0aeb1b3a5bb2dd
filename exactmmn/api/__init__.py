"""The public calls and classes: plain data from below, with reading, saving and drawing added.

A `Result` is a `Record` that can save and draw itself, and a `Report` is the checker's `Verdict`
with the same conveniences. `solve` turns the user's input into an `Instance`, runs a method on it,
and has the answer checked.
"""
