"""From a network with rounded coordinates to an exact one near it (`docs/repair.md`).

Nothing here is trusted with a verdict. `snapping` proposes exact networks, and `search` hands each
to the ordinary checker until one is valid. `tolerance` says what "near" means for an instance, and
whether doubles can resolve it at all.
"""
