package twoscale.run.state;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import twoscale.InputException;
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

  private static byte[] nextOnFirstRank(BlockInput input, Communicator communicator) {
    return communicator.collectively(() -> communicator.rank() == 0 ? input.next() : new byte[0]);
  }

  private static void requireSameMesh(
      Path file, byte[] header, MeshIdentity current, BlockInput input) {
    if (header.length < MeshIdentity.BYTES) {
      throw input.damaged("its header is too short");
    }
    MeshIdentity saved = MeshIdentity.read(ByteBuffer.wrap(header));
    if (!saved.equals(current)) {
      throw new InputException(
          file + ": the state was saved from a different mesh: " + saved.differenceFrom(current));
    }
  }
}
