"""Meshes a part, and writes the same problem as each program reads it fastest.

    /usr/bin/python3 prepare.py PART.geo SCALE CLAMPED_BELOW_X FOLDER

The part is steel, in N and mm, under its own weight. The boundary faces whose corners all have an
x below the limit are clamped. problem.json is written last.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import meshio
import numpy as np

YOUNG, POISSON, WEIGHT = 210000.0, 0.3, 7.7e-5
# The corners and then the middles of each face, in the node order of VTK and CalculiX.
FACES = [[0, 1, 2, 4, 5, 6], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [0, 2, 3, 6, 9, 7]]
DOLFINX_ORDER = [0, 1, 2, 3, 9, 8, 5, 7, 6, 4]


def run_gmsh(geometry: str, scale: str, file: Path, straight: bool) -> bool:
    """Returns whether every cell is valid."""
    command = ["gmsh", "-3", "-order", "2", "-clscale", scale, "-format", "msh41", "-bin"]
    command += ["-string", f"Mesh.SecondOrderLinear={int(straight)};", geometry, "-o", str(file)]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    print(done.stdout)
    done.check_returncode()
    return "jac. < 0" not in done.stdout


def clamped_nodes(points: Any, cells: Any, limit: float) -> Any:
    faces = cells[:, FACES].reshape(-1, 6)
    faces = faces[(points[faces[:, :3], 0] < limit).all(axis=1)]
    if len(faces) == 0:
        sys.exit(f"no face has all its corners at x < {limit}")
    _, first, count = np.unique(
        np.sort(faces[:, :3], axis=1), axis=0, return_index=True, return_counts=True)
    return np.unique(faces[first[count == 1]])


def write_calculix(file: Path, points: Any, cells: Any, clamped: Any) -> None:
    """Everything but the step, which names the solver."""
    with file.open("w") as deck:
        deck.write("*NODE\n")
        numbered = np.column_stack([np.arange(1, len(points) + 1), points])
        # CalculiX reads 20 characters of a number.
        np.savetxt(deck, numbered, fmt="%d,%.13g,%.13g,%.13g")
        deck.write("*ELEMENT,TYPE=C3D10,ELSET=PART\n")
        np.savetxt(deck, np.column_stack([np.arange(len(cells)), cells]) + 1, "%d", ",")
        deck.write("*NSET,NSET=CLAMPED\n")
        np.savetxt(deck, clamped + 1, "%d")
        deck.write(f"*MATERIAL,NAME=STEEL\n*ELASTIC\n{YOUNG},{POISSON}\n*DENSITY\n{WEIGHT}\n")
        deck.write("*SOLID SECTION,ELSET=PART,MATERIAL=STEEL\n*BOUNDARY\nCLAMPED,1,3\n")


def write_case(file: Path, limit: float) -> None:
    file.write_text(json.dumps({
        "mesh": {"file": "mesh.msh"},
        "order": 2,
        "materials": [{"young": YOUNG, "poisson": POISSON}],
        "supports": [{"region": {"where": f"x < {limit}"}, "displacement": [0, 0, 0]}],
        "loads": [{"bodyForce": [0, 0, -WEIGHT]}],
        "output": {"report": False},
    }, indent=2))


def main(geometry: str, scale: str, limit: float, folder: Path) -> None:
    file = folder / "mesh.msh"
    curved = run_gmsh(geometry, scale, file, straight=False)
    if not curved:
        # CalculiX refuses inverted cells.
        run_gmsh(geometry, scale, file, straight=True)
    mesh = meshio.read(file, "gmsh")
    used, cells = np.unique(mesh.get_cells_type("tetra10"), return_inverse=True)
    points, cells = mesh.points[used], cells.reshape(-1, 10)
    write_case(folder / "case.json", limit)
    write_calculix(folder / "model.inp", points, cells, clamped_nodes(points, cells, limit))
    np.save(folder / "points.npy", points)
    np.save(folder / "cells.npy", np.ascontiguousarray(cells[:, DOLFINX_ORDER], np.int64))
    (folder / "problem.json").write_text(json.dumps({
        "unknowns": 3 * len(points), "curved": curved, "clampedBelowX": limit,
        "young": YOUNG, "poisson": POISSON, "weight": WEIGHT}))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], float(sys.argv[3]), Path(sys.argv[4]))
