package twoscale.parallel;

import java.util.Arrays;
import twoscale.ResourceException;

/**
 * Delivers records between ranks that do not know each other. The ranks are halved again and again,
 * and each hands a partner in the other half all that is addressed there. So a rank sends about
 * log₂ of their number in messages, where a {@link Mailbox} sends one to each addressee.
 *
 * <p>A record is a head, which holds its addressee and a label, and a fixed number of words.
 */
public final class Router {
  private static final int LONGEST = Integer.MAX_VALUE - 16;

  private final Communicator communicator;
  private final int width;
  private long[] records = new long[0];
  private int size;

  /** Creates a router for records of so many words after the head. */
  public Router(Communicator communicator, int words) {
    this.communicator = communicator;
    width = 1 + words;
  }

  /** The rank at which all who know a key can meet. */
  public int home(long key) {
    return SharedNodes.anyHome(key, communicator.size());
  }

  /** Starts a record. Its words must follow. */
  public Router to(int rank, int label) {
    if (size + width > records.length) {
      reserve(Math.max(size + (long) width, Math.min(LONGEST, size + size / 2L)));
    }
    records[size++] = (long) rank << 32 | Integer.toUnsignedLong(label);
    return this;
  }

  public Router add(long word) {
    records[size++] = word;
    return this;
  }

  /** The label in a record's head. */
  public static int label(long head) {
    return (int) head;
  }

  /** Returns the records for this rank, one after the other with their heads. Collective. */
  public long[] deliver() {
    int rank = communicator.rank();
    int first = 0;
    int end = communicator.size();
    while (end - first > 1) {
      int half = (end - first) / 2;
      int middle = first + half;
      long[] leaving = takeOut(middle, rank >= middle);
      if (rank < middle) {
        communicator.send(leaving, rank + half);
        append(communicator.receiveLongs(rank + half));
        if (rank == middle - 1 && middle + half < end) {
          append(communicator.receiveLongs(end - 1));
        }
        end = middle;
      } else {
        // Of an odd number of ranks, the last has no partner of its own and only sends.
        if (rank - half < middle) {
          append(communicator.receiveLongs(rank - half));
        }
        communicator.send(leaving, Math.min(rank - half, middle - 1));
        first = middle;
      }
    }
    long[] arrived = Arrays.copyOf(records, size);
    records = new long[0];
    size = 0;
    return arrived;
  }

  /** Removes the records for the ranks below one, or else for the others. */
  private long[] takeOut(int middle, boolean below) {
    int count = 0;
    for (int at = 0; at < size; at += width) {
      count += (records[at] >> 32 < middle) == below ? width : 0;
    }
    long[] leaving = new long[count];
    int left = 0;
    for (int at = 0; at < size; at += width) {
      if ((records[at] >> 32 < middle) == below) {
        System.arraycopy(records, at, leaving, left, width);
        left += width;
      } else {
        System.arraycopy(records, at, records, at - left, width);
      }
    }
    size -= count;
    return leaving;
  }

  private void append(long[] more) {
    reserve((long) size + more.length);
    System.arraycopy(more, 0, records, size, more.length);
    size += more.length;
  }

  private void reserve(long words) {
    if (words > LONGEST) {
      throw new ResourceException(
          "a message of " + words + " values is beyond MPI's 32-bit counts; use more ranks");
    }
    if (words > records.length) {
      records = Arrays.copyOf(records, (int) words);
    }
  }
}
