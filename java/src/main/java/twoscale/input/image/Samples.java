package twoscale.input.image;

import java.util.Arrays;

/**
 * A sequence of bit patterns of one width, lowest byte first. It grows by pages, so memory is taken
 * only for what a file has really delivered, and nothing is copied.
 */
final class Samples {
  private static final int SHIFT = 20;
  private static final int PAGE = 1 << SHIFT;
  private static final int TILE = 32;

  private final int count;
  private final int width;
  private final byte[][] pages;

  Samples(int count, int width) {
    this.count = count;
    this.width = width;
    pages = new byte[(count + PAGE - 1) >> SHIFT][];
    Arrays.fill(pages, new byte[0]);
  }

  /** The pattern that starts at a byte of an array. */
  static long bits(byte[] bytes, int at, int width) {
    return switch (width) {
      case 1 -> bytes[at] & 0xFF;
      case 2 -> (bytes[at] & 0xFF) | (bytes[at + 1] & 0xFF) << 8;
      case 4 -> word(bytes, at);
      default -> word(bytes, at) | word(bytes, at + 4) << 32;
    };
  }

  /** The inverse of {@link #bits}. */
  static void put(byte[] bytes, int at, int width, long bits) {
    for (int b = 0; b < width; b++) {
      bytes[at + b] = (byte) (bits >> (8 * b));
    }
  }

  /** Changes the byte order of an array's first patterns. */
  static void swap(byte[] bytes, int patterns, int width) {
    for (int low = 0, high = width - 1; low < high; low++, high--) {
      for (int at = 0; at < patterns * width; at += width) {
        byte first = bytes[at + low];
        bytes[at + low] = bytes[at + high];
        bytes[at + high] = first;
      }
    }
  }

  long get(int index) {
    return bits(pages[index >> SHIFT], (index & (PAGE - 1)) * width, width);
  }

  void set(int index, long bits) {
    put(page(index), (index & (PAGE - 1)) * width, width, bits);
  }

  /** Copies an array's first patterns to an index and those after it. */
  void set(int index, byte[] bytes, int patterns) {
    for (int done = 0; done < patterns; ) {
      int offset = (index + done) & (PAGE - 1);
      int part = Math.min(patterns - done, PAGE - offset);
      System.arraycopy(bytes, done * width, page(index + done), offset * width, part * width);
      done += part;
    }
  }

  /** The patterns of a grid in which z runs fastest, with x running fastest. */
  Samples transposed(int nx, int ny, int nz) {
    Samples result = new Samples(count, width);
    for (int j = 0; j < ny; j++) {
      for (int first = 0; first < nx; first += TILE) {
        int end = Math.min(nx, first + TILE);
        for (int k = 0; k < nz; k++) {
          for (int i = first; i < end; i++) {
            result.set(i + nx * (j + ny * k), get(k + nz * (j + ny * i)));
          }
        }
      }
    }
    return result;
  }

  private byte[] page(int index) {
    int page = index >> SHIFT;
    if (pages[page].length == 0) {
      pages[page] = new byte[Math.min(PAGE, count - (page << SHIFT)) * width];
    }
    return pages[page];
  }

  private static long word(byte[] bytes, int at) {
    return (bytes[at] & 0xFF)
        | (bytes[at + 1] & 0xFF) << 8
        | (bytes[at + 2] & 0xFF) << 16
        | (bytes[at + 3] & 0xFFL) << 24;
  }
}
