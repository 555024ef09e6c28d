"""Reads the fields of QuadraticFilesTest's bent bar with VTK."""

import sys

import numpy as np
import vtk
from vtk.util.numpy_support import vtk_to_numpy


def main(index: str) -> None:
    reader = vtk.vtkXMLPUnstructuredGridReader()
    reader.SetFileName(index)
    reader.Update()
    grid = reader.GetOutput()
    types = vtk_to_numpy(grid.GetCellTypesArray())
    assert (types == vtk.VTK_QUADRATIC_TETRA).all()

    points = vtk_to_numpy(grid.GetPoints().GetData())
    stress = vtk_to_numpy(grid.GetPointData().GetArray("stress"))
    mises = vtk_to_numpy(grid.GetPointData().GetArray("vonMises"))
    assert np.allclose(stress[:, 0], points[:, 2], atol=1e-5)
    assert np.allclose(stress[:, 1:], 0, atol=1e-5)
    assert np.allclose(mises, points[:, 2], atol=1e-5)

    # VTK's own shape functions must give the exact field inside each cell.
    moved = vtk_to_numpy(grid.GetPointData().GetArray("displacement"))
    in_cells = vtk_to_numpy(grid.GetCellData().GetArray("stress"))
    for number in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(number)
        nodes = [cell.GetPointId(k) for k in range(10)]
        weights = [0.0] * 10
        cell.InterpolateFunctions([0.1, 0.2, 0.3], weights)
        x, _, z = np.dot([0.4, 0.1, 0.2, 0.3], points[nodes[:4]])
        exact = [x * z, 0, -x * x / 2]
        assert np.allclose(np.dot(weights, moved[nodes]), exact, atol=1e-6)
        centre = points[nodes[:4], 2].mean()
        assert abs(in_cells[number, 0] - centre) < 1e-5
    print(grid.GetNumberOfCells(), "cells")


if __name__ == "__main__":
    main(sys.argv[1])
