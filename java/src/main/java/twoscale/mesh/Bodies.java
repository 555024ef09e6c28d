package twoscale.mesh;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The parts of a mesh whose cells are joined by faces, and so can only move as one. */
public final class Bodies {
  private final Mesh mesh;

  /** Empty if there is only one body. */
  private final Ints bodyOfCell;

  private final List<BoundingBox> bounds = new ArrayList<>();

  /** A vertex at which two bodies touch. Two of them along a common edge make a hinge. */
  public record Joint(int vertex, int body, int other) {
    public Joint reversed() {
      return new Joint(vertex, /* body= */ other, /* other= */ body);
    }
  }

  public Bodies(Mesh mesh) {
    this.mesh = mesh;
    int[] found = new int[mesh.cellCount()];
    Arrays.fill(found, -1);
    int[] stack = new int[mesh.cellCount()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      if (found[cell] < 0) {
        flood(cell, found, stack);
      }
    }
    bodyOfCell = new Ints(count() > 1 ? found : new int[0]);
  }

  Bodies(Mesh mesh, MeshImage.In in) {
    this.mesh = mesh;
    bodyOfCell = in.ints();
    for (long left = in.number(); left > 0; left--) {
      bounds.add(BoundingBox.of(in.doubles().whole()));
    }
  }

  void write(MeshImage.Out out) throws IOException {
    out.put(bodyOfCell);
    out.put(count());
    for (BoundingBox box : bounds) {
      out.put(new Doubles(box.corners()));
    }
  }

  private void flood(int seed, int[] found, int[] stack) {
    Topology topology = mesh.topology();
    BoundingBox box = new BoundingBox();
    int size = 0;
    stack[size++] = seed;
    found[seed] = count();
    while (size > 0) {
      int cell = stack[--size];
      for (int k = 0; k < 4; k++) {
        box.add(mesh.coordinates(), mesh.vertex(cell, k));
        int next = topology.neighbour(cell, k);
        if (next >= 0 && found[next] < 0) {
          found[next] = count();
          stack[size++] = next;
        }
      }
    }
    bounds.add(box);
  }

  public int count() {
    return bounds.size();
  }

  public int of(int cell) {
    return count() == 1 ? 0 : bodyOfCell.get(cell);
  }

  public BoundingBox bounds(int body) {
    return bounds.get(body);
  }

  /** Every pair of bodies at every vertex. */
  public List<Joint> joints() {
    List<Joint> joints = new ArrayList<>();
    for (int vertex = 0; count() > 1 && vertex < mesh.vertexCount(); vertex++) {
      List<Integer> met = new ArrayList<>();
      for (int cell : mesh.topology().cellsAround(vertex)) {
        if (!met.contains(of(cell))) {
          for (int earlier : met) {
            joints.add(new Joint(vertex, earlier, of(cell)));
          }
          met.add(of(cell));
        }
      }
    }
    return joints;
  }

  /** Words by which a user can find the body. */
  public String describe(int body) {
    if (count() == 1) {
      return "the body";
    }
    String group =
        groupIn(body)
            .map(
                one ->
                    "group "
                        + (one.name().isEmpty() ? one.number() : '"' + one.name() + '"')
                        + ", ")
            .orElse("");
    return "body " + (body + 1) + " of " + count() + " (" + group + bounds(body).describe() + ")";
  }

  /** The name of a group of its cells, or else its number. */
  public String label(int body) {
    return groupIn(body)
        .map(Group::name)
        .filter(name -> !name.isEmpty())
        .orElse("body " + (body + 1));
  }

  private Optional<Group> groupIn(int body) {
    return mesh.groups().stream().filter(group -> liesIn(group, body)).findFirst();
  }

  private boolean liesIn(Group group, int body) {
    return group.dimension() == 3
        && group.size() > 0
        && Arrays.stream(group.members()).allMatch(cell -> of(cell) == body);
  }
}
