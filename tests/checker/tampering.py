"""Changing one entry of a certificate."""

import copy


def places(value, path=()):
    """Each entry at any depth, with the keys that lead to it."""
    yield path, value
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))


def replaced(part, path, value):
    changed = holder = copy.copy(part)
    for key in path[:-1]:
        holder[key] = holder = copy.copy(holder[key])
    holder[path[-1]] = value
    return changed
