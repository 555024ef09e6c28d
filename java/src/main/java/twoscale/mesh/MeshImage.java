package twoscale.mesh;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import twoscale.parallel.HostCopy;

/**
 * A mesh as bytes, with all that takes a pass over its cells to find. What has an entry for each
 * cell is used where it lies, so the ranks of a host share it. Each takes its own copy of the
 * coordinates. The bytes are a series of numbers and arrays, each padded to eight bytes.
 */
public final class MeshImage {
  private MeshImage() {}

  /** Writes a mesh, without the one that it was split or repaired from. */
  public static void write(Mesh mesh, OutputStream stream) throws IOException {
    Out out = new Out(stream);
    out.put(new Doubles(mesh.coordinates()));
    out.put(mesh.cellVertices);
    out.put(mesh.middles == null ? new Doubles(new double[0]) : mesh.middles);
    out.put(mesh.groups().size());
    for (Group group : mesh.groups()) {
      group.write(out);
    }
    mesh.ancestry().write(out);
    mesh.topology().write(out);
    out.put(Double.doubleToRawLongBits(mesh.volume()));
    if (mesh.ancestry().splits() == 0) {
      out.put(mesh.vertexGraph().start);
      out.put(mesh.vertexGraph().neighbours);
      mesh.bodies().write(out);
    }
    out.flush();
  }

  /**
   * The mesh that was written.
   *
   * @param earlier the mesh that it was split or repaired from, if any
   */
  public static Mesh read(HostCopy bytes, @Nullable Mesh earlier) {
    In in = new In(bytes);
    double[] coordinates = in.doubles().whole();
    Ints cells = in.ints();
    Doubles middles = in.doubles();
    List<Group> groups = new ArrayList<>();
    for (long left = in.number(); left > 0; left--) {
      groups.add(Group.read(in));
    }
    CoarseLineage ancestry = CoarseLineage.read(in, earlier);
    Mesh mesh =
        new Mesh(coordinates, cells, groups, middles.length() == 0 ? null : middles, ancestry);
    mesh.know(new Topology(cells, in), Double.longBitsToDouble(in.number()));
    if (ancestry.splits() > 0) {
      return mesh;
    }
    mesh.know(new VertexGraph(in.ints(), in.ints()), new Bodies(mesh, in));
    return earlier == null ? mesh : mesh.repairing(earlier);
  }

  /** Where the parts of a mesh write themselves. */
  static final class Out {
    private final OutputStream stream;
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.nativeOrder());

    private Out(OutputStream stream) {
      this.stream = stream;
    }

    void put(long number) throws IOException {
      room().putLong(number);
    }

    void put(Ints numbers) throws IOException {
      put(numbers.length());
      for (int k = 0; k < numbers.length(); k += 2) {
        room().putInt(numbers.get(k)).putInt(k + 1 < numbers.length() ? numbers.get(k + 1) : 0);
      }
    }

    void put(Doubles numbers) throws IOException {
      put(numbers.length());
      for (int k = 0; k < numbers.length(); k++) {
        room().putDouble(numbers.get(k));
      }
    }

    private ByteBuffer room() throws IOException {
      if (!buffer.hasRemaining()) {
        flush();
      }
      return buffer;
    }

    private void flush() throws IOException {
      stream.write(buffer.array(), 0, buffer.position());
      buffer.clear();
    }
  }

  /** Where they read themselves back, in the same order. */
  static final class In {
    private final HostCopy bytes;
    private long position;

    private In(HostCopy bytes) {
      this.bytes = bytes;
    }

    long number() {
      position += Long.BYTES;
      return bytes.longAt(position - Long.BYTES);
    }

    Ints ints() {
      int length = (int) number();
      Ints numbers = new Ints(bytes, position, length);
      position += Long.BYTES * ((length + 1L) / 2);
      // An array is quicker to read.
      return bytes.isMapped() ? numbers : new Ints(numbers.whole());
    }

    Doubles doubles() {
      int length = (int) number();
      Doubles numbers = new Doubles(bytes, position, length);
      position += (long) Double.BYTES * length;
      return bytes.isMapped() ? numbers : new Doubles(numbers.whole());
    }
  }
}
