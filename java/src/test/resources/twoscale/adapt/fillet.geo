// Half of a stepped flat bar, with a fillet of radius 4 at the step.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 40, 20, 5};
Box(2) = {40, 0, 0, 40, 10, 5};
Box(3) = {40, 10, 0, 4, 4, 5};
Cylinder(4) = {44, 14, 0, 0, 0, 5, 4};
BooleanDifference(5) = {Volume{3}; Delete;}{Volume{4}; Delete;};
BooleanUnion(6) = {Volume{1}; Delete;}{Volume{2, 5}; Delete;};
Physical Volume("bar") = {6};
Mesh.MeshSizeMax = 10;
Mesh.MeshSizeFromCurvature = 12;
Mesh.ElementOrder = 2;
