package twoscale.input.cad;

import java.util.List;
import java.util.Map;
import twoscale.mesh.Group;
import twoscale.mesh.Mesh;

/**
 * A mesh file, spelt again in the one dialect of its format that Gmsh converts rightly. Gmsh passes
 * over what it does not know in the others without a word, and so loses elements or misplaces
 * nodes.
 *
 * @param script what Gmsh must do between reading and saving
 * @param names of the groups of elements, by the names that they have in {@code content}
 * @param nodeSets the numbers of the nodes in each set, which Gmsh does not convert
 */
@SuppressWarnings("ArrayRecordComponent")
record Dialect(
    byte[] content,
    String script,
    Map<String, String> names,
    Map<String, long[]> nodeSets,
    List<String> notes) {
  /** The converted mesh with the file's own names. */
  Mesh rename(Mesh mesh) {
    return mesh.with(mesh.groups().stream().map(this::rename).toList());
  }

  private Group rename(Group group) {
    String name = group.isNodeSet() ? null : names.get(group.name());
    return name == null
        ? group
        : new Group(
            name,
            name.isEmpty() ? group.number() : Group.UNNUMBERED,
            group.dimension(),
            group.members());
  }
}
