"""Connected components, on arrays."""

import numpy as np

from exactmmn.numbers.arrays.column import Array


def components(label: Array, links: Array) -> Array:
    """For each item, the least one that links join it to. `links` has two rows.

    `label` is the answer for earlier links, or each item's own number.
    """
    label = label.copy()
    while (links := label[links][:, label[links[0]] != label[links[1]]]).size:
        np.minimum.at(label, links.max(axis=0), links.min(axis=0))
        while (label[label] != label).any():
            label = label[label]
    return label
