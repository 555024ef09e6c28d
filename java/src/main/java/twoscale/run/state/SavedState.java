package twoscale.run.state;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import twoscale.InputException;
import twoscale.mesh.RefinementPlan;
import twoscale.parallel.Communicator;
import twoscale.space.Space;

/**
 * A state read back onto the present partition.
 *
 * @param version that of the file's format
 * @param history the bytes that the saving run left for a resumption
 * @param displacement three consistent values for each of this rank's nodes
 */
@SuppressWarnings("ArrayRecordComponent")
public record SavedState(int version, byte[] history, double[] displacement) {
  /** The name of the state in a directory of results. */
  public static final String FILE_NAME = "state.bin";

  /** What every saved state starts with. */
  public static final String FIRST_LINE = "twoscale state\n";

  /** Reads a state that was saved from the same fine mesh, on any number of ranks. Collective. */
  public static SavedState read(Path file, Space space) {
    Communicator communicator = space.communicator();
    MeshIdentity current = MeshIdentity.of(space);
    try (StateReader reader = new StateReader(file, communicator)) {
      byte[] header = reader.header();
      MeshIdentity saved = MeshIdentity.read(ByteBuffer.wrap(header));
      if (!saved.equals(current)) {
        throw new InputException(
            file + ": the state was saved from a different mesh: " + saved.differenceFrom(current));
      }
      KeyDirectory directory =
          new KeyDirectory(communicator, reader.read(saved.nodes(), StateFormat.WORDS_PER_NODE));
      return new SavedState(
          reader.version(),
          Arrays.copyOfRange(header, MeshIdentity.BYTES, header.length),
          directory.lookUp(
              space.keys(), space.nodeCount(), () -> reader.damaged("a node has no valid value")));
    }
  }

  /**
   * This rank's share of the plan that a state's adaptive mesh was built from. It is empty if there
   * is none that suits the space's coarse mesh and order. Collective.
   */
  public static Optional<RefinementPlan> readPlan(Path file, Space space) {
    Communicator communicator = space.communicator();
    try (StateReader reader = new StateReader(file, communicator)) {
      long nodes = MeshIdentity.read(ByteBuffer.wrap(reader.header())).nodes();
      reader.pass(nodes, StateFormat.WORDS_PER_NODE);
      if (!reader.hasMore()) {
        return Optional.empty();
      }
      long[] keys = reader.read(communicator.sum(Arrays.stream(reader.read(1, 1)).sum()), 1);
      boolean suit =
          Arrays.stream(keys)
              .allMatch(key -> RefinementPlan.isValid(key, space.coarse(), space.order()));
      return communicator.any(!suit)
          ? Optional.empty()
          : Optional.of(RefinementPlan.splitting(keys));
    }
  }
}
