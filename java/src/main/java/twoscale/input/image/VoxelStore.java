package twoscale.input.image;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.Arrays;
import twoscale.mesh.Voxels;

/**
 * Collects an image's values in the order of its file. Each takes a byte that indexes a table until
 * a 257th value turns up, and from then on the file's own width.
 */
final class VoxelStore {
  private static final int TABLE = 256;
  private static final int SLOT_BITS = 11;
  private static final int CHUNK = 1 << 14;

  private final ImageSource source;
  private final int[] counts;
  private final int total;
  private final SampleType type;
  private final long[] table = new long[TABLE];

  /** A hash table of the indices of {@link #table}, plus one. */
  private final int[] slots = new int[1 << SLOT_BITS];

  private final byte[] codes = new byte[CHUNK];
  private final byte[] chunk;
  private Samples samples;
  private int distinct;
  private boolean wide;
  private boolean zFastest;
  private int filled;

  /** Refuses a size that a header must not claim, and allocates next to nothing. */
  VoxelStore(ImageSource source, long nx, long ny, long nz, SampleType type) {
    requireSane(source, nx, ny, nz);
    this.source = source;
    this.type = type;
    counts = new int[] {(int) nx, (int) ny, (int) nz};
    total = (int) (nx * ny * nz);
    chunk = new byte[CHUNK * type.width()];
    samples = new Samples(total, 1);
    if (type.width() == 1) {
      Arrays.setAll(table, code -> code);
    }
  }

  static void requireSane(ImageSource source, long nx, long ny, long nz) {
    String size = nx + " x " + ny + " x " + nz + " voxels";
    if (nx < 1 || ny < 1 || nz < 1) {
      throw source.error("the image is empty: its header gives " + size);
    }
    if ((double) nx * ny * nz > Voxels.MOST) {
      throw source.error(
          "the image claims " + size + "; the limit is " + Voxels.MOST + " (1024 cubed) in all");
    }
  }

  /** Says that the values will come with z running fastest, not x. */
  void expectZFastest() {
    zFastest = true;
  }

  int count() {
    return total;
  }

  /** The bytes that all values take in the file, uncompressed. */
  long bytes() {
    return (long) total * type.width();
  }

  /** Refuses a file that cannot give more than so many bytes, if they are too few. */
  void requireRoom(ImageSource file, long available) {
    if (available < bytes()) {
      throw file.error(
          "the file is truncated, or its header is wrong: "
              + describe()
              + ", but it has room for "
              + Math.max(0, available));
    }
  }

  /** Such as "2 x 3 x 4 voxels of int16 take 48 bytes". */
  String describe() {
    String size = counts[0] + " x " + counts[1] + " x " + counts[2];
    return size + " voxels of " + type + " take " + bytes() + " bytes";
  }

  /** Takes the next values from a stream. */
  void read(ImageSource file, InputStream in, ByteOrder order, int count) throws IOException {
    for (int done = 0; done < count; done += CHUNK) {
      int part = Math.min(CHUNK, count - done);
      try {
        if (in.readNBytes(chunk, 0, part * type.width()) < part * type.width()) {
          throw new EOFException();
        }
      } catch (EOFException e) {
        throw file.truncated("before its last voxel; " + describe());
      }
      if (order.equals(ByteOrder.BIG_ENDIAN)) {
        Samples.swap(chunk, part, type.width());
      }
      keep(part);
    }
  }

  /** Takes the next values from an array, in which each has its lowest byte first. */
  void append(byte[] values, int count) {
    for (int done = 0; done < count; done += CHUNK) {
      int part = Math.min(CHUNK, count - done);
      System.arraycopy(values, done * type.width(), chunk, 0, part * type.width());
      keep(part);
    }
  }

  Voxels finish() {
    return finish(1, 0);
  }

  /** The image of slope × value + intercept, in voxels of size 1. */
  Voxels finish(double slope, double intercept) {
    if (filled != total) {
      throw new IllegalStateException(filled + " of " + total + " voxels were read");
    }
    Samples all = zFastest ? samples.transposed(counts[0], counts[1], counts[2]) : samples;
    double[] unit = {1, 1, 1};
    SampleType stored = type;
    // Adding the intercept also turns -0 into 0, so that the two are one label.
    double shift = intercept + 0.0;
    if (wide) {
      return new Voxels(counts, unit, index -> slope * stored.value(all.get(index)) + shift);
    }
    double[] values =
        Arrays.stream(table).mapToDouble(b -> slope * stored.value(b) + shift).toArray();
    return new Voxels(counts, unit, index -> values[(int) all.get(index)]);
  }

  private void keep(int count) {
    if (type.width() == 1) {
      samples.set(filled, chunk, count);
    } else if (!wide && encode(count)) {
      samples.set(filled, codes, count);
    } else {
      widen();
      if (type.isFloating() || type.width() == 8) {
        for (int i = 0; i < count; i++) {
          check(Samples.bits(chunk, i * type.width(), type.width()), filled + i);
        }
      }
      samples.set(filled, chunk, count);
    }
    filled += count;
  }

  /** Looks the chunk's values up, and tells whether the table had room for them. */
  private boolean encode(int count) {
    int width = type.width();
    int code = -1;
    long last = 0;
    for (int i = 0; i < count; i++) {
      long bits = Samples.bits(chunk, i * width, width);
      if (code < 0 || bits != last) {
        code = code(bits, filled + i);
        last = bits;
        if (code < 0) {
          return false;
        }
      }
      codes[i] = (byte) code;
    }
    return true;
  }

  private int code(long bits, int index) {
    int slot = (int) ((bits * 0x9E3779B97F4A7C15L) >>> (64 - SLOT_BITS));
    while (slots[slot] != 0 && table[slots[slot] - 1] != bits) {
      slot = (slot + 1) % slots.length;
    }
    if (slots[slot] == 0 && distinct < TABLE) {
      check(bits, index);
      table[distinct++] = bits;
      slots[slot] = distinct;
    }
    return slots[slot] - 1;
  }

  private void widen() {
    if (!wide) {
      Samples narrow = samples;
      samples = new Samples(total, type.width());
      for (int index = 0; index < filled; index++) {
        samples.set(index, table[(int) narrow.get(index)]);
      }
      wide = true;
    }
  }

  private void check(long bits, int index) {
    double value = type.value(bits);
    if (!Double.isFinite(value)) {
      throw voxel(index).error("the value is " + value + "; give every voxel a finite number");
    }
    if (!type.isFloating() && Math.abs(value) >= 0x1p53) {
      throw voxel(index)
          .error("the value is 2^53 or more, and cannot be told from its neighbours; relabel it");
    }
  }

  private ImageSource voxel(int index) {
    int fast = counts[zFastest ? 2 : 0];
    int first = index % fast;
    int last = index / fast / counts[1];
    int y = index / fast % counts[1];
    return source.at(
        "voxel x " + (zFastest ? last : first) + ", y " + y + ", z " + (zFastest ? first : last));
  }
}
