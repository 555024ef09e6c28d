package twoscale.parallel;

import java.util.Arrays;

/** A growing array of ints, for messages and index lists whose length is not known beforehand. */
public final class IntList {
  private int[] values = new int[16];
  private int size;

  public void add(int value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
    }
    values[size++] = value;
  }

  /** Adds a range of an array. */
  public void addAll(int[] more, int from, int to) {
    if (size + to - from > values.length) {
      values = Arrays.copyOf(values, Math.max(2 * size, size + to - from));
    }
    System.arraycopy(more, from, values, size, to - from);
    size += to - from;
  }

  public int get(int index) {
    return values[index];
  }

  public void set(int index, int value) {
    values[index] = value;
  }

  public int size() {
    return size;
  }

  /** Searches the whole list, so it is for short ones. */
  public boolean contains(int value) {
    for (int i = 0; i < size; i++) {
      if (values[i] == value) {
        return true;
      }
    }
    return false;
  }

  public void clear() {
    size = 0;
  }

  void copyTo(int[] array, int at) {
    System.arraycopy(values, 0, array, at, size);
  }

  public int[] toArray() {
    return Arrays.copyOf(values, size);
  }
}
