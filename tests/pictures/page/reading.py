"""Reading the page as a user does: its words, and the pixels of its picture."""

import io
from base64 import b64decode

import numpy as np
from matplotlib.image import imread

NETWORK, FAULT, DOT, PATH = (0, 114, 178), (213, 94, 0), (0, 0, 0), (0, 158, 115)
WANTED = (204, 121, 167)

# Types two numbers as a user does, for many pairs, and reads the answers off the panel.
ASK = """pairs => pairs.map((pair) => {
  pair.forEach((t, i) => {
    const input = document.getElementById("pq"[i]);
    input.value = t + 1;
    input.dispatchEvent(new Event("input"));
  });
  const texts = (selector) => [...document.querySelectorAll(selector)].map((e) => e.textContent);
  const distance = texts("#pair dd")[texts("#pair dt").indexOf("distance")];
  return [texts("#verdict")[0], distance, texts("#corners li")];
})"""


def rows(page, name):
    terms, texts = (page.locator(f"#{name} {tag}").all_text_contents() for tag in ("dt", "dd"))
    return dict(zip(terms, texts, strict=True))


def ask(page, p, q=""):
    page.fill("#p", str(p))
    page.fill("#q", str(q))
    return page.inner_text("#verdict")


def pixels(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    page.wait_for_selector('#picture[aria-busy="false"]')
    url = page.evaluate("document.getElementById('picture').toDataURL()")
    return np.round(imread(io.BytesIO(b64decode(url.partition(",")[2])))[..., :3] * 255)


def painted(page, colour):
    """The rows and the columns of the pixels of just this colour."""
    return np.nonzero((pixels(page) == colour).all(axis=2))


def screen(page):
    """From the plane to the mouse, on a page of POINTS, by where their dots are found."""
    rows, columns = painted(page, DOT)
    box, scale = page.locator("#picture").bounding_box(), (np.ptp(columns) - 6) / 23
    left, bottom = box["x"] + columns.min() + 3.5, box["y"] + rows.max() - 2.5
    return lambda x, y: (float(left + scale * x), float(bottom - scale * y))
