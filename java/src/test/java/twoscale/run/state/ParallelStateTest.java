package twoscale.run.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.InputException;
import twoscale.mesh.Mesh;
import twoscale.mesh.Zone;
import twoscale.output.SampleRun;
import twoscale.parallel.Communicator;
import twoscale.parallel.Effort;
import twoscale.parallel.Router;
import twoscale.parallel.Threads;
import twoscale.space.Space;
import twoscale.testing.Ranks;

/** States of several blocks, which five ranks write and any number of them read. */
class ParallelStateTest {
  private static final byte[] HISTORY = {1, 2, 3};

  @Test
  void onFiveRanks(@TempDir Path folder) {
    Ranks.run(5, ParallelStateTest.class, "routesWithFewMessages,savesAndReads", folder.toString());
  }

  static void routesWithFewMessages(Communicator world) {
    for (int size = 1; size <= world.size(); size++) {
      try (Communicator team = world.split(world.rank() < size ? 0 : 1, world.rank())) {
        Router router = new Router(team, 1);
        List<Long> expected = new ArrayList<>();
        for (int other = 0; other < team.size(); other++) {
          router.to(other, -team.rank()).add(100L * team.rank() + other);
          expected.add(100L * other + team.rank());
        }
        Effort start = Effort.soFar();
        long[] records = router.deliver();
        assertThat(Effort.since(start).messages())
            .isLessThanOrEqualTo(32 - Integer.numberOfLeadingZeros(team.size() - 1));
        List<Long> arrived = new ArrayList<>();
        for (int at = 0; at < records.length; at += 2) {
          assertThat(Router.label(records[at])).isEqualTo(-records[at + 1] / 100);
          arrived.add(records[at + 1]);
        }
        assertThat(arrived).containsExactlyInAnyOrderElementsOf(expected);
      }
    }
  }

  static void savesAndReads(Communicator world, String[] arguments) throws IOException {
    Path state = Path.of(arguments[0], "state.bin");
    Path uneven = state.resolveSibling("uneven.bin");
    Path damaged = state.resolveSibling("damaged.bin");
    Space written = space(world, 1);
    StateWriter.write(state, written, HISTORY, field(written));
    if (world.rank() == 0) {
      cutUnevenly(state, uneven);
      byte[] bytes = Files.readAllBytes(state);
      bytes[bytes.length - 100] ^= 1;
      Files.write(damaged, bytes);
    }
    world.barrier();
    for (int size : new int[] {5, 3, 4}) {
      try (Communicator team = world.split(world.rank() < size ? 0 : 1, world.rank())) {
        Space space = space(team, 0);
        for (Path file : List.of(state, uneven)) {
          SavedState read = SavedState.read(file, space);
          assertThat(read.history()).isEqualTo(HISTORY);
          assertThat(Arrays.equals(read.displacement(), field(space))).isTrue();
          assertThat(SavedState.readPlan(file, space)).isEmpty();
        }
        assertThatThrownBy(() -> SavedState.read(damaged, space))
            .isInstanceOf(InputException.class)
            .hasMessageContaining("damaged.bin: the saved state is damaged");
      }
    }
  }

  /** 70,785 nodes. */
  private static Space space(Communicator ranks, int firstWithCells) {
    Mesh coarse = SampleRun.box(1);
    return SampleRun.scattered(
        coarse, Zone.everywhere(coarse, 4), firstWithCells, ranks, new Threads(1));
  }

  private static double[] field(Space space) {
    return Arrays.stream(space.coordinates()).map(x -> 1 / (3 + x)).toArray();
  }

  /** Reads a state from first to last, and writes it in blocks of any lengths as release 1 did. */
  private static void cutUnevenly(Path from, Path to) throws IOException {
    Random random = new Random(1);
    try (DataInputStream in = new DataInputStream(Files.newInputStream(from));
        DataOutputStream out = new DataOutputStream(Files.newOutputStream(to))) {
      out.write(in.readNBytes(SavedState.FIRST_LINE.length() + 4));
      int headerLength = in.readInt();
      out.writeInt(headerLength);
      out.write(in.readNBytes(headerLength + 4));
      long nodes = 0;
      while (in.available() > 0) {
        byte[] block = in.readNBytes(in.readInt());
        assertThat(in.readInt()).isEqualTo(checksum(block));
        int cut = 32 * random.nextInt(1, block.length / 32);
        for (byte[] part :
            List.of(Arrays.copyOf(block, cut), Arrays.copyOfRange(block, cut, block.length))) {
          out.writeInt(part.length);
          out.write(part);
          out.writeInt(checksum(part));
        }
        nodes += block.length / 32;
      }
      assertThat(nodes).isEqualTo(65 * 33 * 33);
    }
  }

  private static int checksum(byte[] block) {
    CRC32C crc = new CRC32C();
    crc.update(block);
    return (int) crc.getValue();
  }
}
