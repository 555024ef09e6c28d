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
 * </pre>
 *
 * A block is its length (int32), its bytes and their CRC-32C (int32). Any change to this layout, to
 * the history's encoding or to the meaning of the keys needs a new version and a reader for the
 * old.
 */
final class StateFormat {
  static final byte[] MAGIC = "twoscale state\n".getBytes(StandardCharsets.US_ASCII);
  static final int VERSION = 1;

  /** A key and three components. */
  static final int WORDS_PER_NODE = 4;

  static final int BYTES_PER_NODE = WORDS_PER_NODE * Long.BYTES;
  static final int NODES_PER_BLOCK = 1 << 16;

  private StateFormat() {}

  static int checksum(byte[] block) {
    CRC32C crc = new CRC32C();
    crc.update(block);
    return (int) crc.getValue();
  }

  /** SplitMix64's finalizer: spreads keys that differ in few bits. */
  static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
