"""Compares the fields on a grid of voxels with those on the tetrahedra of the same case."""
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader


def steps(folder: Path) -> list[Any]:
    found = []
    for entry in ElementTree.parse(folder / "solution.pvd").iter("DataSet"):
        reader = vtkXMLGenericDataObjectReader()
        reader.SetFileName(str(folder / entry.attrib["file"]))
        reader.Update()
        found.append(reader.GetOutput())
    return found


def field(data: Any, name: str) -> Any:
    return vtk_to_numpy(data.GetArray(name)).astype(float)


def assert_close(found: Any, expected: Any, name: str) -> None:
    gap, largest = np.abs(found - expected).max(), np.abs(expected).max()
    assert gap <= 1e-5 * largest, f"{name} is off by {gap} of {largest}"


def compare(image: Any, mesh: Any) -> None:
    assert image.IsA("vtkImageData")
    corners = np.array(image.GetDimensions())
    places = (vtk_to_numpy(mesh.GetPoints().GetData()) - image.GetOrigin()) / image.GetSpacing()
    cells = vtk_to_numpy(mesh.GetCells().GetConnectivityArray())
    cells = cells.reshape(mesh.GetNumberOfCells(), -1)[:, :4]

    used = np.unique(cells)
    assert np.allclose(places[used], places[used].round())
    moved = np.zeros((corners.prod(), 3))
    corner = np.ravel_multi_index(places[used].round().astype(int).T, list(corners), order="F")
    moved[corner] = field(mesh.GetPointData(), "displacement")[used]
    assert_close(field(image.GetPointData(), "displacement"), moved, "displacement")

    lowest = places[cells].mean(axis=1).astype(int)
    voxel = np.ravel_multi_index(lowest.T, list(corners - 1), order="F")
    solid = np.bincount(voxel, minlength=image.GetNumberOfCells()) / 6
    assert np.array_equal(field(image.GetCellData(), "solid"), solid)
    assert [image.IsCellVisible(k) for k in range(len(solid))] == list(solid)
    for name in "stress", "strain", "young", "poisson", "damage":
        values = field(mesh.GetCellData(), name)
        means = np.zeros((len(solid), *values.shape[1:]))
        np.add.at(means, voxel, values / 6)
        assert_close(field(image.GetCellData(), name), means, name)
    squares = np.bincount(voxel, field(mesh.GetCellData(), "estimatedError") ** 2, len(solid))
    assert_close(field(image.GetCellData(), "estimatedError"), np.sqrt(squares), "estimatedError")
    stress = field(image.GetCellData(), "stress")
    normal = stress[:, :3] - stress[:, [1, 2, 0]]
    von_mises = np.sqrt((normal ** 2).sum(axis=1) / 2 + 3 * (stress[:, 3:] ** 2).sum(axis=1))
    assert_close(field(image.GetCellData(), "vonMises"), von_mises, "vonMises")


def main() -> None:
    compared = 0
    for folder in Path(sys.argv[1]).glob("*/*/voxels"):
        pairs = zip(steps(folder / "results"), steps(folder.parent / "cells/results"), strict=True)
        for image, mesh in pairs:
            compare(image, mesh)
            compared += 1
    print(compared)


if __name__ == "__main__":
    main()
