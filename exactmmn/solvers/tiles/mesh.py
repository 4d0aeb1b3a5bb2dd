"""The triangles of a tile, and the tracks that they give each route."""

from operator import sub

from exactmmn.solvers.tiles.tiling import Tile, Tiling


def tracks_of(tiling: Tiling, route: int) -> tuple[dict[int, bool], list[list[int]]]:
    """The route's tracks, each with whether it pays there, and the triangles of each of its tiles.

    It pays where its tiles at the track are loaded.
    """
    k, m = tiling.routes[route].frame, tiling.plane.m
    pays: dict[int, bool] = {}
    free, meshes = [], []
    for tile in tiling.tiles(route):
        triangles, tracks = _mesh_of(tiling, tile)
        meshes.append(triangles)
        for j in k % m, (k + 1) % m:
            if tile.loaded >> j & 1:
                pays.update(dict.fromkeys(tracks[j], True))
            else:
                free += tracks[j]
    pays.update(dict.fromkeys(free, False))
    return pays, meshes


def _mesh_of(tiling: Tiling, tile: Tile) -> tuple[list[int], dict[int, list[int]]]:
    """The corners of the triangles, and their tracks in each family that a route needs."""
    if tile.mesh is None:
        tracks, levels, m = tiling.tracks, tiling.plane.levels, tiling.plane.m
        frames = [tiling.routes[route].frame for route in tile.routes]
        found: dict[int, list[int]] = {(k + step) % m: [] for k in frames for step in (0, 1)}
        rim: list[int] = []
        labels: list[int] = []
        for i, (corner, j) in enumerate(zip(tile.corners, tile.sides, strict=True)):
            points, sides = tracks.along(j, corner, tile.corners[i + 1 - len(tile.sides)])
            rim += points
            labels += [i] * len(points)
            found.get(j, []).extend(sides)
            for side in sides:
                tracks.beside.setdefault(side, []).append(tile)
        triangles = _triangles(rim, labels, levels)
        for j, own in found.items():
            for a, b, c in triangles:
                rising = sorted([(levels[a][j], a), (levels[b][j], b), (levels[c][j], c)])
                (bottom, low), (level, apex), (top, high) = rising
                if bottom < level < top:
                    own.append(tracks.add(j, apex, low, high))
                elif bottom == level != tile.low[j]:  # a diagonal that is legal
                    p, q = sorted((low, apex), key=lambda point: tiling.plane.position(j, point))
                    own.append(tracks.add(j, p, q, q))
        tile.mesh = [corner for triangle in triangles for corner in triangle], found
    return tile.mesh


def _triangles(
    points: list[int], labels: list[int], levels: list[tuple[int, ...]]
) -> list[list[int]]:
    """Clip ears off a convex polygon, each by the shortest diagonal that leaves some area.

    Each point has a label for the edge after it. Edges on one line have the same label.
    """
    triangles = []
    while (count := len(points)) > 3:
        turns = [i for i in range(count) if labels[i - 1] != labels[i]]
        ear, least = 0, None
        for i in turns:
            if len(turns) > 3 or (i - 1) % count not in turns or (i + 1) % count not in turns:
                span = sum(map(abs, map(sub, levels[points[i - 1]], levels[points[i + 1 - count]])))
                if least is None or span < least:
                    ear, least = i, span
        triangles.append([points[ear - 1], points[ear], points[ear + 1 - count]])
        labels[ear - 1] = -count
        del points[ear], labels[ear]
    return [*triangles, points]
