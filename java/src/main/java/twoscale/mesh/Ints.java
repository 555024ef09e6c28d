package twoscale.mesh;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import twoscale.parallel.HostCopy;

/** Whole numbers that are only read: an array of this rank's, or a part of a {@link HostCopy}. */
final class Ints {
  private final int @Nullable [] own;
  private final @Nullable HostCopy shared;
  private final long position;
  private final int length;
  private volatile WeakReference<int[]> copy = new WeakReference<>(null);

  Ints(int[] own) {
    this.own = own;
    shared = null;
    position = 0;
    length = own.length;
  }

  Ints(HostCopy shared, long position, int length) {
    own = null;
    this.shared = shared;
    this.position = position;
    this.length = length;
  }

  boolean isShared() {
    return own == null;
  }

  int length() {
    return length;
  }

  int get(int index) {
    return own != null ? own[index] : getShared(index);
  }

  private int getShared(int index) {
    return Objects.requireNonNull(shared)
        .intAt(position + (long) Integer.BYTES * Objects.checkIndex(index, length));
  }

  int[] range(int from, int to) {
    if (own != null) {
      return Arrays.copyOfRange(own, from, to);
    }
    int[] range = new int[to - from];
    for (int k = 0; k < range.length; k++) {
      range[k] = getShared(from + k);
    }
    return range;
  }

  /** The array itself, or else a copy that lasts while somebody holds it. */
  int[] whole() {
    if (own != null) {
      return own;
    }
    int[] whole = copy.get();
    return whole != null ? whole : copied();
  }

  private synchronized int[] copied() {
    int[] whole = copy.get();
    if (whole == null) {
      whole = range(0, length);
      copy = new WeakReference<>(whole);
    }
    return whole;
  }
}
