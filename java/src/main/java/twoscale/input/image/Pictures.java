package twoscale.input.image;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.EOFException;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import twoscale.InputException;
import twoscale.input.text.Wording;

/** Has ImageIO decode the PNG or BMP slices of one image, or a TIFF's page of fax codes or JPEG. */
final class Pictures {
  private static final String PNG = "\u0089PNG";

  private interface PictureUse<T> {
    T apply(ImageReader reader) throws IOException;
  }

  /** The colour of each number of a palette that a slice has used. */
  private final Map<Integer, Integer> colours = new HashMap<>();

  static boolean recognizes(String head) {
    return head.startsWith(PNG) || head.startsWith("BM");
  }

  /** Reads only the header, and refuses one that claims more than the file can hold. */
  static SliceFormat format(ImageSource slice) throws IOException {
    return with(
        slice,
        kind(slice),
        reader -> {
          int bits = reader.getRawImageType(0).getSampleModel().getSampleSize(0);
          SampleType type = bits > 8 ? SampleType.UINT16 : SampleType.UINT8;
          SliceFormat format = new SliceFormat(reader.getWidth(0), reader.getHeight(0), type, bits);
          format.requireSane(slice);
          int pixel = reader.getRawImageType(0).getColorModel().getPixelSize();
          long least = format.width() * format.height() * Math.min(pixel, bits) / 8;
          if (least > slice.length() * ImageSource.BEST_DEFLATE) {
            throw slice.truncated("long before the " + format.describe() + " that it claims");
          }
          return format;
        });
  }

  /** Appends a slice's values: its greys, or the numbers of its palette's colours. */
  void decode(ImageSource slice, SliceFormat format, VoxelStore store) throws IOException {
    BufferedImage picture = with(slice, kind(slice), reader -> reader.read(0));
    boolean[] used = copy(slice, picture, 0, format, store);
    if (picture.getColorModel() instanceof IndexColorModel palette) {
      for (int number = 0; number < used.length; number++) {
        int colour = palette.getRGB(number) & 0xFFFFFF;
        Integer earlier = used[number] ? colours.putIfAbsent(number, colour) : null;
        if (earlier != null && earlier != colour) {
          throw slice.error(
              "its palette gives number "
                  + number
                  + " another colour than an earlier slice's; save the slices in grey values");
        }
      }
    }
  }

  /** Whether the values so far are numbers in a palette, and not the greys that viewers show. */
  boolean usedPalette(SliceFormat format) {
    int white = (1 << format.bits()) - 1;
    return colours.entrySet().stream()
        .anyMatch(entry -> entry.getValue() != entry.getKey() * 255 / white * 0x010101);
  }

  /** Appends the stored values of a TIFF's page, which ImageIO inverts if 0 is white. */
  static void decodePage(
      ImageSource page, int index, boolean whiteIsZero, SliceFormat format, VoxelStore store)
      throws IOException {
    BufferedImage picture = with(page, "tiff", reader -> reader.read(index));
    copy(page, picture, whiteIsZero ? (1 << format.bits()) - 1 : 0, format, store);
  }

  /** Appends the values with some bits flipped, and tells which bytes were among them. */
  private static boolean[] copy(
      ImageSource slice, BufferedImage picture, int flipped, SliceFormat format, VoxelStore store) {
    Raster raster = picture.getRaster();
    int width = raster.getWidth();
    int bands = raster.getNumBands();
    int size = format.type().width();
    int opaque = (1 << raster.getSampleModel().getSampleSize(bands - 1)) - 1;
    int[] pixels = new int[width * bands];
    byte[] row = new byte[width * size];
    boolean[] used = new boolean[256];
    for (int y = 0; y < raster.getHeight(); y++) {
      raster.getPixels(0, y, width, 1, pixels);
      for (int x = 0, at = 0; x < width; x++, at += bands) {
        int value = pixels[at];
        if (bands >= 3 && (pixels[at + 1] != value || pixels[at + 2] != value)) {
          throw slice.at("pixel x " + x + ", y " + y).colour();
        }
        if (bands % 2 == 0 && pixels[at + bands - 1] != opaque) {
          throw slice
              .at("pixel x " + x + ", y " + y)
              .error("it is transparent; save the slices in grey values, without transparency");
        }
        used[value & 0xFF] = true;
        Samples.put(row, x * size, size, value ^ flipped);
      }
      store.append(row, width);
    }
    return used;
  }

  private static String kind(ImageSource slice) throws IOException {
    return slice.head().startsWith(PNG) ? "png" : "bmp";
  }

  private static <T> T with(ImageSource slice, String kind, PictureUse<T> use) {
    ImageReader reader = ImageIO.getImageReadersByFormatName(kind).next();
    try (ImageInputStream in = new FileImageInputStream(slice.file().toFile())) {
      reader.setInput(in, false, true);
      return use.apply(reader);
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // ImageIO reports damage by all kinds of exceptions.
      if (e instanceof EOFException || e.getCause() instanceof EOFException) {
        throw slice.truncated("before its last pixel");
      }
      String cause = Wording.printable(String.valueOf(e.getMessage()));
      throw new InputException(slice.place() + ": the file is damaged or truncated: " + cause, e);
    } finally {
      reader.dispose();
    }
  }
}
