package twoscale.input.image;

import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.COMPRESSION_NONE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.FILL_ORDER_RIGHT_TO_LEFT;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.NEW_SUBFILE_TYPE_REDUCED_RESOLUTION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.NEW_SUBFILE_TYPE_TRANSPARENCY;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_WHITE_IS_ZERO;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_BITS_PER_SAMPLE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_COMPRESSION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_FILL_ORDER;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_LENGTH;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_WIDTH;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_NEW_SUBFILE_TYPE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_PHOTOMETRIC_INTERPRETATION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_PREDICTOR;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_ROWS_PER_STRIP;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_SAMPLES_PER_PIXEL;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_SAMPLE_FORMAT;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_STRIP_BYTE_COUNTS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_STRIP_OFFSETS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_BYTE_COUNTS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_LENGTH;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_OFFSETS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_WIDTH;

import java.io.IOException;
import twoscale.input.image.TiffFile.TiffTags;

/**
 * How a page's pixels are stored: in tiles, row by row. A strip is a tile as wide as the page.
 *
 * @param reversed whether each byte has its first bit lowest
 * @param whiteIsZero whether viewers show the values inverted
 */
record TiffPage(
    TiffTags tags,
    SliceFormat format,
    TiffCompression compression,
    long predictor,
    boolean reversed,
    boolean whiteIsZero,
    int tileWidth,
    int tileHeight) {
  private static final int TAG_IMAGE_DEPTH = 32997;
  private static final int LARGEST_BAND = 1 << 30;

  /** Reads the tags, and refuses a page whose pixels cannot be decoded or cannot all be there. */
  static TiffPage of(TiffFile file, TiffTags tags) throws IOException {
    ImageSource place = tags.page();
    SliceFormat format = format(tags);
    format.requireSane(place);
    long number = tags.integer(TAG_COMPRESSION, COMPRESSION_NONE);
    TiffCompression compression =
        TiffCompression.of(number)
            .filter(way -> way != TiffCompression.PICTURE || format.type() == SampleType.UINT8)
            .orElseThrow(
                () ->
                    place.error(
                        "compression number "
                            + number
                            + " is not read; save the image with Deflate, LZW or none"));
    long predictor = compression.predicts() ? tags.integer(TAG_PREDICTOR, 1) : 1;
    if (predictor < 1 || predictor > 3 || (predictor > 1 && format.bits() % 8 != 0)) {
      throw place.error("predictor " + predictor + " is not read; save the image without one");
    }
    long width = tags.integer(TAG_TILE_WIDTH, format.width());
    long strip = tags.integer(TAG_ROWS_PER_STRIP, format.height());
    long height = tags.integer(TAG_TILE_LENGTH, Math.min(strip, format.height()));
    double band = (double) Math.max(width, format.width()) * height * format.type().width();
    if (width < 1 || height < 1 || band > LARGEST_BAND) {
      throw place.error(
          "its strips or tiles claim "
              + width
              + " x "
              + height
              + " pixels; a row of them may take 1 GB");
    }
    TiffPage page =
        new TiffPage(
            tags,
            format,
            compression,
            predictor,
            tags.integer(TAG_FILL_ORDER, 1) == FILL_ORDER_RIGHT_TO_LEFT,
            tags.integer(TAG_PHOTOMETRIC_INTERPRETATION, 1)
                == PHOTOMETRIC_INTERPRETATION_WHITE_IS_ZERO,
            (int) width,
            (int) height);
    page.requireTiles(file);
    return page;
  }

  /** Whether the page is a thumbnail or a mask, and no slice. */
  static boolean isAuxiliary(TiffTags tags) throws IOException {
    int kinds = NEW_SUBFILE_TYPE_REDUCED_RESOLUTION | NEW_SUBFILE_TYPE_TRANSPARENCY;
    return (tags.integer(TAG_NEW_SUBFILE_TYPE, 0) & kinds) != 0;
  }

  int across() {
    return (int) ((format.width() + tileWidth - 1) / tileWidth);
  }

  int down() {
    return (int) ((format.height() + tileHeight - 1) / tileHeight);
  }

  /** The bytes of a tile's row, unpacked. */
  int rowBytes() {
    return (int) (((long) tileWidth * format.bits() + 7) / 8);
  }

  /** The rows of the page that a row of tiles holds. */
  int rows(int band) {
    return (int) Math.min(tileHeight, format.height() - (long) band * tileHeight);
  }

  long[] offsets() throws IOException {
    return tags.integers(tags.has(TAG_TILE_OFFSETS) ? TAG_TILE_OFFSETS : TAG_STRIP_OFFSETS);
  }

  /** The bytes to read of each tile. Writers are careless with those of uncompressed ones. */
  long[] lengths() throws IOException {
    int tag = tags.has(TAG_TILE_BYTE_COUNTS) ? TAG_TILE_BYTE_COUNTS : TAG_STRIP_BYTE_COUNTS;
    if (compression != TiffCompression.NONE) {
      return tags.integers(tag);
    }
    long[] lengths = tags.has(tag) ? tags.integers(tag) : new long[] {Long.MAX_VALUE};
    for (int tile = 0; tile < lengths.length; tile++) {
      lengths[tile] = Math.min(lengths[tile], (long) rows(tile / across()) * rowBytes());
    }
    return lengths;
  }

  private void requireTiles(TiffFile file) throws IOException {
    long[] offsets = offsets();
    long[] lengths = lengths();
    int tiles = across() * down();
    ImageSource place = tags.page();
    if (Math.min(offsets.length, lengths.length) < tiles) {
      throw place.error(
          "the header is wrong: "
              + format.describe()
              + " need "
              + tiles
              + " strips or tiles, but it lists "
              + Math.min(offsets.length, lengths.length));
    }
    for (int tile = 0; tile < tiles; tile++) {
      file.require(place, offsets[tile], lengths[tile]);
      long needed = (long) rows(tile / across()) * rowBytes();
      if (compression.room(lengths[tile]) < needed || lengths[tile] > Integer.MAX_VALUE - 8) {
        throw place.error(
            "the header is wrong: a strip or tile of "
                + lengths[tile]
                + " bytes cannot hold "
                + needed);
      }
    }
  }

  private static SliceFormat format(TiffTags tags) throws IOException {
    ImageSource place = tags.page();
    long samples = tags.integer(TAG_SAMPLES_PER_PIXEL, 1);
    if (samples != 1) {
      throw place.error(
          "this is a colour image, of "
              + samples
              + " channels; save it in grey values (in tifffile, with photometric=\"minisblack\")");
    }
    if (tags.integer(TAG_IMAGE_DEPTH, 1) != 1) {
      throw place.error("the page is a volume; save the image with a page for each slice");
    }
    long bits = tags.integer(TAG_BITS_PER_SAMPLE, 1);
    long sampleFormat = tags.integer(TAG_SAMPLE_FORMAT, 1);
    char kind =
        sampleFormat >= 1 && sampleFormat <= 4 ? "uifu".charAt((int) sampleFormat - 1) : '?';
    boolean whole = bits % 8 == 0 || (kind == 'u' && bits < 16);
    SampleType type =
        SampleType.of(kind, whole ? (bits + 7) / 8 : 0)
            .orElseThrow(
                () ->
                    place.unreadType(
                        "the pixels have " + bits + " bits of format " + sampleFormat));
    return new SliceFormat(
        tags.integers(TAG_IMAGE_WIDTH)[0], tags.integers(TAG_IMAGE_LENGTH)[0], type, (int) bits);
  }
}
