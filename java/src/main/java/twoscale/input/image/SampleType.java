package twoscale.input.image;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** How a file stores one voxel's value. */
enum SampleType {
  UINT8('u', 1),
  INT8('i', 1),
  UINT16('u', 2),
  INT16('i', 2),
  UINT32('u', 4),
  INT32('i', 4),
  UINT64('u', 8),
  INT64('i', 8),
  FLOAT16('f', 2),
  FLOAT32('f', 4),
  FLOAT64('f', 8);

  private final char kind;
  private final int width;

  SampleType(char kind, int width) {
    this.kind = kind;
    this.width = width;
  }

  /** The type of this many bytes that is unsigned ('u'), signed ('i') or floating ('f'). */
  static Optional<SampleType> of(char kind, long width) {
    return Arrays.stream(values()).filter(t -> t.kind == kind && t.width == width).findFirst();
  }

  /** The bytes of one value. */
  int width() {
    return width;
  }

  boolean isFloating() {
    return kind == 'f';
  }

  /** The number that these bits stand for. */
  double value(long bits) {
    return switch (this) {
      case UINT8, UINT16, UINT32, INT64 -> (double) bits;
      case INT8 -> (byte) bits;
      case INT16 -> (short) bits;
      case INT32 -> (int) bits;
      case UINT64 -> bits < 0 ? bits + 0x1p64 : (double) bits;
      case FLOAT16 -> half((int) bits);
      case FLOAT32 -> Float.intBitsToFloat((int) bits);
      case FLOAT64 -> Double.longBitsToDouble(bits);
    };
  }

  private static double half(int bits) {
    int exponent = bits >> 10 & 31;
    int fraction = bits & 1023;
    double size =
        switch (exponent) {
          case 0 -> fraction * 0x1p-24;
          case 31 -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return bits >> 15 == 0 ? size : -size;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
