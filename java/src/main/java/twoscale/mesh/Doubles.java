package twoscale.mesh;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import twoscale.parallel.HostCopy;

/** As {@link Ints}, for real numbers. */
final class Doubles {
  private final double @Nullable [] own;
  private final @Nullable HostCopy shared;
  private final long position;
  private final int length;

  Doubles(double[] own) {
    this.own = own;
    shared = null;
    position = 0;
    length = own.length;
  }

  Doubles(HostCopy shared, long position, int length) {
    own = null;
    this.shared = shared;
    this.position = position;
    this.length = length;
  }

  int length() {
    return length;
  }

  double get(int index) {
    return own != null ? own[index] : getShared(index);
  }

  private double getShared(int index) {
    return Objects.requireNonNull(shared)
        .doubleAt(position + (long) Double.BYTES * Objects.checkIndex(index, length));
  }

  /** The array itself, or else a new copy. */
  double[] whole() {
    if (own != null) {
      return own;
    }
    double[] whole = new double[length];
    Arrays.setAll(whole, this::getShared);
    return whole;
  }
}
