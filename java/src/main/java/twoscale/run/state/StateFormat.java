package twoscale.run.state;

import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32C;

/**
 * The layout of a state file. Numbers are big-endian.
 *
 * <pre>
 * "twoscale state\n", version (int32)
 * block: the mesh's identity (4 x int64), then the history
 * blocks: nodes, each a key (int64) and a displacement (3 x float64), in any order
 * only for an adaptive mesh:
 *   block: the number of regular cells that are split (int64)
 *   blocks: their keys (int64), in any order
 * </pre>
 *
 * A block is its length (int32), its bytes and their CRC-32C (int32). Versions 1 and 2 differ only
 * in the history, which is now made of {@link Entries}. A change to this layout, to an entry that
 * exists or to the meaning of the keys needs a new version and a reader for the old.
 *
 * <p>Blocks may have any lengths. They are written as a {@link BlockSeries}, which is quicker to
 * read.
 *
 * <p>From version 2 on, the first block's checksum covers the version too: it is XORed with it.
 */
final class StateFormat {
  static final byte[] MAGIC = SavedState.FIRST_LINE.getBytes(StandardCharsets.US_ASCII);
  static final int VERSION = 2;

  /** A key and three components. */
  static final int WORDS_PER_NODE = 4;

  /** The first line and the version. */
  static final int OPENING_BYTES = MAGIC.length + Integer.BYTES;

  /** A block's length and its checksum. */
  static final int FRAME_BYTES = 2 * Integer.BYTES;

  static final int RECORDS_PER_BLOCK = 1 << 12;

  private StateFormat() {}

  static int checksum(byte[] block) {
    CRC32C crc = new CRC32C();
    crc.update(block);
    return (int) crc.getValue();
  }

  static int headerChecksum(byte[] block, int version) {
    return checksum(block) ^ (version == 1 ? 0 : version);
  }

  /** SplitMix64's finalizer: spreads keys that differ in few bits. */
  static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
