"""Turns the files of `twoscale export --binary` into the form that suits PETSc best.

None of this is counted in a peer's time. Prescribed components come back as decoupled rows, so
that every node is a 3x3 block. Each level is cut into slabs, one for each rank, and numbered for a
small bandwidth within a slab.
"""

import shutil
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

Array = NDArray[Any]


def read_sparse(file: Path, rows: Array, columns: Array, shape: tuple[int, int]) -> Any:
    """Reads a matrix, and moves its rows and columns to the given places."""
    entries = np.load(file, mmap_mode="r")
    places = (rows[entries["row"]], columns[entries["column"]])
    return sparse.coo_matrix((np.array(entries["value"]), places), shape=shape)


def spread(nodes: Array) -> Array:
    return (3 * nodes[:, None] + np.arange(3)).ravel().astype(np.int32)


def order_nodes(folder: Path, node_of: Array, points: Array, ranks: int) -> tuple[Array, Array]:
    """The nodes in their new order, and the rank of each in that order."""
    count = len(points)
    entries = np.load(folder / "matrix.npy", mmap_mode="r")
    edges = (node_of[entries["row"]], node_of[entries["column"]])
    graph = sparse.csr_matrix((np.ones(len(entries), dtype=bool), edges), shape=(count, count))
    order = reverse_cuthill_mckee(graph)
    along = points[:, np.argmax(np.ptp(points, axis=0))]
    rank = np.empty(count, dtype=int)
    rank[np.argsort(along, kind="stable")] = np.arange(count) * ranks // count
    order = order[np.argsort(rank[order], kind="stable")]
    return order, rank[order]


def save_rows(folder: Path, name: str, matrix: Any) -> None:
    for part in ("indptr", "indices", "data"):
        np.save(folder / f"{name}.{part}.npy", getattr(matrix, part))


def load_rows(folder: Path, name: str, first: int, end: int) -> tuple[Array, Array, Array]:
    """Some rows of a saved matrix, as compressed rows."""
    start, columns, values = (
        np.load(folder / f"{name}.{part}.npy", mmap_mode="r")
        for part in ("indptr", "indices", "data")
    )
    span = slice(start[first], start[end])
    return start[first:end + 1] - start[first], np.array(columns[span]), np.array(values[span])


def padding(place: Array, size: int) -> Array:
    return np.setdiff1d(np.arange(size, dtype=np.int32), place)


def write_matrix(source: Path, target: Path, place: Array, size: int) -> None:
    lower = read_sparse(source / "matrix.npy", place, place, (size, size))
    below = lower.row != lower.col
    fixed = padding(place, size)
    typical = np.full(len(fixed), np.median(lower.data[~below]))
    rows = np.concatenate([lower.row, lower.col[below], fixed])
    columns = np.concatenate([lower.col, lower.row[below], fixed])
    values = np.concatenate([lower.data, lower.data[below], typical])
    whole = sparse.csr_matrix((values, (rows, columns)), shape=(size, size)).tobsr((3, 3))
    whole.sort_indices()
    save_rows(target, "matrix", whole.tocsr())
    save_rows(target, "baij", whole)
    upper = whole.indices >= np.repeat(np.arange(size // 3), np.diff(whole.indptr))
    start = np.concatenate([[0], np.cumsum(upper)])[whole.indptr].astype(np.int32)
    triangle = (whole.data[upper], whole.indices[upper], start)
    save_rows(target, "sbaij", sparse.bsr_matrix(triangle, shape=whole.shape))


def strongest_rows(entries: Array, place: Array) -> tuple[Array, Array]:
    """The columns that have an entry, and for each the place of its largest one."""
    rows = place[entries["row"]]
    order = np.lexsort((rows, -entries["value"], entries["column"]))
    columns, first = np.unique(entries["column"][order], return_index=True)
    return columns, rows[order[first]]


def write_hierarchy(source: Path, target: Path, place: Array, rank: Array, ranks: int) -> None:
    """Level 0 is the finest here. A coarse node keeps the rank and the order of its fine twin.

    One in an image's void has no twin, and takes a fine node that it moves most. The functions of
    such nodes may be linearly dependent, or vanish on all free unknowns; the latter are left out.
    """
    sizes = [3 * np.bincount(rank, minlength=ranks)]
    present = np.arange(len(place))
    dependent = False
    for level in range(len(list(source.glob("prolongation-*.npy"))), 0, -1):
        entries = np.load(source / f"prolongation-{level}.npy")
        entries = entries[np.isin(entries["row"], present)]
        if len(entries) == 0:
            break
        present, twin = strongest_rows(entries, place)
        dependent |= len(np.unique(entries["column"][np.isclose(entries["value"], 1)])) < len(twin)
        starts = np.ones(len(twin), dtype=bool)
        starts[1:] = (np.diff(twin // 3) != 0) | (np.diff(twin) <= 0)
        order = np.argsort(twin[starts], kind="stable")
        nodes = twin[starts][order] // 3
        coarse_place = np.zeros(present[-1] + 1, dtype=np.int32)
        coarse_place[present] = 3 * np.argsort(order)[np.cumsum(starts) - 1] + twin % 3
        shape = (3 * len(rank), 3 * len(nodes))
        fixed = padding(coarse_place[present], shape[1])
        rows = np.concatenate([place[entries["row"]], spread(nodes)[fixed]])
        columns = np.concatenate([coarse_place[entries["column"]], fixed])
        values = np.concatenate([entries["value"], np.ones(len(fixed))])
        prolongation = sparse.csr_matrix((values, (rows, columns)), shape)
        prolongation.sort_indices()
        save_rows(target, f"prolongation-{len(sizes)}", prolongation)
        place, rank = coarse_place, rank[nodes]
        sizes.append(3 * np.bincount(rank, minlength=ranks))
    np.save(target / "sizes.npy", np.array(sizes))
    np.save(target / "dependent.npy", dependent)


def prepare(source: Path, ranks: int) -> Path:
    """Returns the folder of the prepared system, which is made only once."""
    done = source / f"prepared-{ranks}"
    if done.exists():
        return done
    target = source / f"preparing-{ranks}"
    shutil.rmtree(target, ignore_errors=True)
    target.mkdir()
    unknowns = np.load(source / "unknowns.npy")
    component = unknowns[:, 3].astype(np.int32)
    starts = np.ones(len(unknowns), dtype=bool)
    starts[1:] = (np.diff(component) <= 0) | np.diff(unknowns[:, :3], axis=0).any(axis=1)
    node_of = (np.cumsum(starts) - 1).astype(np.int32)
    points = unknowns[starts, :3]
    order, rank = order_nodes(source, node_of, points, ranks)
    place = (3 * np.argsort(order)[node_of] + component).astype(np.int32)
    rhs = np.zeros(3 * len(points))
    rhs[place] = np.load(source / "rhs.npy").ravel()
    np.save(target / "rhs.npy", rhs)
    np.save(target / "coordinates.npy", points[order].ravel())
    np.save(target / "unknowns.npy", len(unknowns))
    write_matrix(source, target, place, len(rhs))
    write_hierarchy(source, target, place, rank, ranks)
    target.rename(done)
    return done
