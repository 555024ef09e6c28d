// Half of a stepped flat bar, with a sharp corner at the step.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 40, 20, 5};
Box(2) = {40, 0, 0, 40, 10, 5};
BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Physical Volume("bar") = {3};
Mesh.MeshSizeMax = 10;
