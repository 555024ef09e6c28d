package twoscale.input.image;

import io.airlift.compress.zstd.ZstdInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.InflaterInputStream;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.XZInputStream;

/** The ways in which a TIFF's strips are packed. */
enum TiffCompression {
  NONE(1, 1),
  LZW(2800, 5),
  DEFLATE(ImageSource.BEST_DEFLATE, 8, 32946),
  PACK_BITS(64, 32773),
  LZMA(8000, 34925),
  ZSTANDARD(1 << 15, 50000),

  /** Fax codes and JPEG, of which ImageIO decodes whole pages. */
  PICTURE(1 << 15, 2, 3, 4, 7);

  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int CODES = 4096;
  private static final int LZMA_KILOBYTES = 1 << 17;

  private final int bestRatio;

  @SuppressWarnings("ImmutableEnumChecker")
  private final int[] numbers;

  TiffCompression(int bestRatio, int... numbers) {
    this.bestRatio = bestRatio;
    this.numbers = numbers;
  }

  static Optional<TiffCompression> of(long number) {
    return Arrays.stream(values())
        .filter(way -> Arrays.stream(way.numbers).anyMatch(own -> own == number))
        .findFirst();
  }

  /** The most bytes that so many can unpack to. */
  long room(long packed) {
    return packed * bestRatio;
  }

  /** Whether the tag Predictor counts. */
  boolean predicts() {
    return this != NONE && this != PICTURE;
  }

  /**
   * Unpacks the start of {@code in} to the start of {@code out}.
   *
   * @param starts a {@link #workspace()}
   * @return whether the data were sound, and gave {@code wanted} bytes
   */
  boolean unpack(byte[] in, int length, byte[] out, int wanted, int[] starts) {
    InputStream packed = new ByteArrayInputStream(in, 0, length);
    try {
      return switch (this) {
        case NONE, PICTURE -> drain(packed, out, wanted);
        case LZW -> lzw(in, length, out, wanted, starts);
        case PACK_BITS -> packBits(in, length, out, wanted);
        case DEFLATE -> drain(new InflaterInputStream(packed), out, wanted);
        case LZMA ->
            drain(
                new XZInputStream(packed, LZMA_KILOBYTES, BasicArrayCache.getInstance()),
                out,
                wanted);
        case ZSTANDARD -> drain(new ZstdInputStream(packed), out, wanted);
      };
    } catch (IOException | RuntimeException e) {
      // Zstandard's decoder reports damage by several unchecked exceptions.
      return false;
    }
  }

  static int[] workspace() {
    return new int[CODES + 1];
  }

  private static boolean drain(InputStream stream, byte[] out, int wanted) throws IOException {
    try (stream) {
      int count = stream.readNBytes(out, 0, wanted);
      // Reading on reaches the checksum.
      stream.read();
      return count == wanted;
    }
  }

  private static boolean packBits(byte[] in, int length, byte[] out, int wanted) {
    int done = 0;
    for (int at = 0; at < length && done < wanted; ) {
      int code = in[at++];
      if (code == -128) {
        continue;
      }
      int count = Math.min(Math.abs(code) + 1, wanted - done);
      int taken = code < 0 ? 1 : count;
      if (at + taken > length) {
        return false;
      }
      if (code < 0) {
        Arrays.fill(out, done, done + count, in[at]);
      } else {
        System.arraycopy(in, at, out, done, count);
      }
      at += taken;
      done += count;
    }
    return done == wanted;
  }

  /**
   * Each code that is read defines the next free one: its own bytes and the byte that follows. So a
   * code stands for the output from its start to that of the next code, inclusive.
   */
  private static boolean lzw(byte[] in, int length, byte[] out, int wanted, int[] starts) {
    int free = END + 1;
    int done = 0;
    int bits = 0;
    int held = 0;
    for (int at = 0; done < wanted; ) {
      int width = Math.min(12, 32 - Integer.numberOfLeadingZeros(free));
      for (; held < width; held += 8) {
        if (at == length) {
          return false;
        }
        bits = bits << 8 | (in[at++] & 0xFF);
      }
      held -= width;
      int code = bits >> held & ((1 << width) - 1);
      if (code == CLEAR) {
        free = END + 1;
        continue;
      }
      if (code == END || code >= free) {
        return false;
      }
      if (free <= CODES) {
        starts[free++] = done;
      }
      if (code < CLEAR) {
        out[done++] = (byte) code;
      } else {
        for (int from = starts[code]; from <= starts[code + 1] && done < wanted; from++) {
          out[done++] = out[from];
        }
      }
    }
    return true;
  }
}
