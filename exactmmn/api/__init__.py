"""The public calls and classes: plain data from below, with reading, saving and drawing added."""
