package twoscale.run.state;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.LongStream;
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
    try (BlockInput input = new BlockInput(file)) {
      byte[] header = communicator.broadcast(nextOnFirstRank(input, communicator), 0);
      communicator.collectively(() -> requireSameMesh(file, header, current, input));
      KeyDirectory directory = new KeyDirectory(communicator);
      for (long read = 0; read < current.nodes(); ) {
        byte[] block = nextOnFirstRank(input, communicator);
        long[] records =
            new long[block.length / StateFormat.BYTES_PER_NODE * StateFormat.WORDS_PER_NODE];
        ByteBuffer.wrap(block).asLongBuffer().get(records);
        directory.add(records);
        read += communicator.sum((long) records.length / StateFormat.WORDS_PER_NODE);
      }
      return new SavedState(
          (int) communicator.max((long) input.version()),
          Arrays.copyOfRange(header, MeshIdentity.BYTES, header.length),
          directory.lookUp(
              space.keys(), space.nodeCount(), () -> input.damaged("a node has no valid value")));
    }
  }

  /**
   * This rank's share of the plan that a state's adaptive mesh was built from. It is empty if there
   * is none that suits the space's coarse mesh and order. Collective.
   */
  public static Optional<RefinementPlan> readPlan(Path file, Space space) {
    Communicator communicator = space.communicator();
    try (BlockInput input = new BlockInput(file)) {
      boolean found = communicator.collectively(() -> communicator.rank() == 0 && skipNodes(input));
      if (!communicator.any(found)) {
        return Optional.empty();
      }
      LongStream.Builder mine = LongStream.builder();
      long left = Arrays.stream(nextWords(input, communicator)).sum();
      for (int turn = 0; left > 0; turn++) {
        long[] keys = nextWords(input, communicator);
        left -= keys.length;
        if (turn % communicator.size() == communicator.rank()) {
          Arrays.stream(keys).forEach(mine);
        }
      }
      long[] keys = mine.build().toArray();
      boolean suit =
          Arrays.stream(keys)
              .allMatch(key -> RefinementPlan.isValid(key, space.coarse(), space.order()));
      return communicator.any(!suit)
          ? Optional.empty()
          : Optional.of(RefinementPlan.splitting(keys));
    }
  }

  /** Reads past the header and the nodes, and tells whether more follows. */
  private static boolean skipNodes(BlockInput input) {
    for (long left = identity(input.next(), input).nodes(); left > 0; ) {
      left -= input.next().length / StateFormat.BYTES_PER_NODE;
    }
    return input.hasNext();
  }

  private static long[] nextWords(BlockInput input, Communicator communicator) {
    byte[] block = communicator.broadcast(nextOnFirstRank(input, communicator), 0);
    long[] words = new long[block.length / Long.BYTES];
    ByteBuffer.wrap(block).asLongBuffer().get(words);
    return words;
  }

  private static MeshIdentity identity(byte[] header, BlockInput input) {
    if (header.length < MeshIdentity.BYTES) {
      throw input.damaged("its header is too short");
    }
    return MeshIdentity.read(ByteBuffer.wrap(header));
  }

  private static byte[] nextOnFirstRank(BlockInput input, Communicator communicator) {
    return communicator.collectively(() -> communicator.rank() == 0 ? input.next() : new byte[0]);
  }

  private static void requireSameMesh(
      Path file, byte[] header, MeshIdentity current, BlockInput input) {
    MeshIdentity saved = identity(header, input);
    if (!saved.equals(current)) {
      throw new InputException(
          file + ": the state was saved from a different mesh: " + saved.differenceFrom(current));
    }
  }
}
