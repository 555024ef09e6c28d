package twoscale.input.image;

import java.io.IOException;
import java.nio.ByteOrder;

/** Turns pages into values, a row of tiles at a time, in buffers that serve all pages. */
final class TiffDecoder {
  private final int[] workspace = TiffCompression.workspace();
  private byte[] packed = new byte[0];
  private byte[] tile = new byte[0];
  private byte[] row = new byte[0];
  private byte[] band = new byte[0];

  /** Appends a page's values, which lie {@code shift} bytes after where its tags say. */
  void decode(TiffFile file, TiffPage page, long shift, VoxelStore store) throws IOException {
    ImageSource place = page.tags().page();
    if (page.compression() == TiffCompression.PICTURE) {
      Pictures.decodePage(place, page.tags().index(), page.whiteIsZero(), page.format(), store);
      return;
    }
    int width = (int) page.format().width();
    int size = page.format().type().width();
    long[] offsets = page.offsets();
    long[] lengths = page.lengths();
    row = atLeast(row, page.tileWidth() * size);
    for (int down = 0, index = 0; down < page.down(); down++) {
      int rows = page.rows(down);
      band = atLeast(band, rows * width * size);
      for (int x = 0; x < width; x += page.tileWidth(), index++) {
        unpack(file, page, offsets[index] + shift, (int) lengths[index], rows * page.rowBytes());
        for (int y = 0; y < rows; y++) {
          restore(page, y * page.rowBytes(), file.order());
          int bytes = Math.min(page.tileWidth(), width - x) * size;
          System.arraycopy(row, 0, band, (y * width + x) * size, bytes);
        }
      }
      store.append(band, rows * width);
    }
  }

  private void unpack(TiffFile file, TiffPage page, long offset, int length, int wanted)
      throws IOException {
    ImageSource place = page.tags().page();
    packed = atLeast(packed, length);
    tile = atLeast(tile, wanted);
    file.read(place, offset, packed, length);
    for (int i = 0; page.reversed() && i < length; i++) {
      packed[i] = (byte) (Integer.reverse(packed[i]) >> 24);
    }
    if (!page.compression().unpack(packed, length, tile, wanted, workspace)) {
      throw place.error(
          "the file is damaged: the pixels at byte " + offset + " cannot be unpacked");
    }
  }

  /** Gives {@link #row} the values of one row of the tile, lowest byte first. */
  private void restore(TiffPage page, int start, ByteOrder order) {
    int count = page.tileWidth();
    int size = page.format().type().width();
    if (page.format().bits() % 8 != 0) {
      spreadBits(start, count, page.format().bits(), size);
    } else if (page.predictor() == 3) {
      sumBytePlanes(start, count, size);
    } else {
      System.arraycopy(tile, start, row, 0, count * size);
      if (order.equals(ByteOrder.BIG_ENDIAN)) {
        Samples.swap(row, count, size);
      }
      long sum = 0;
      for (int at = 0; page.predictor() == 2 && at < count * size; at += size) {
        sum += Samples.bits(row, at, size);
        Samples.put(row, at, size, sum);
      }
    }
  }

  private void spreadBits(int start, int count, int bits, int size) {
    int pending = 0;
    int held = 0;
    for (int i = 0, at = start; i < count; i++) {
      for (; held < bits; held += 8) {
        pending = pending << 8 | (tile[at++] & 0xFF);
      }
      held -= bits;
      Samples.put(row, i * size, size, pending >> held & ((1 << bits) - 1));
    }
  }

  /** The predictor for floats stores all highest bytes first, and each byte as a difference. */
  private void sumBytePlanes(int start, int count, int size) {
    int sum = 0;
    for (int plane = size - 1, at = start; plane >= 0; plane--) {
      for (int i = 0; i < count; i++) {
        sum += tile[at++];
        row[i * size + plane] = (byte) sum;
      }
    }
  }

  private static byte[] atLeast(byte[] buffer, int length) {
    return buffer.length >= length ? buffer : new byte[length];
  }
}
