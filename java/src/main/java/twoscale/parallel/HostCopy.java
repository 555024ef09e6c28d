package twoscale.parallel;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.bytedeco.javacpp.Pointer;
import twoscale.bindings.MpiApi;

/**
 * Bytes that the first rank writes and all ranks read, of which each host has one copy. Its ranks
 * map the same file, which has no name and so cannot be left behind. A few megabytes are simply
 * sent to every rank. Numbers are in the machine's byte order, at multiples of their size.
 */
public final class HostCopy {
  /** One of Java's buffers holds under 2 GB. */
  static final int PIECE_BITS = 30;

  private static final Set<HostCopy> MAPPED = Collections.newSetFromMap(new WeakHashMap<>());

  private final ByteBuffer[] pieces;

  /** Writes the bytes from first to last. It must not communicate. */
  public interface Filler {
    void writeTo(OutputStream out) throws IOException;
  }

  HostCopy(ByteBuffer... pieces) {
    this.pieces = pieces;
    for (ByteBuffer piece : pieces) {
      piece.order(ByteOrder.nativeOrder());
    }
  }

  /** What the first rank writes. If that fails, all ranks throw its error. Collective. */
  public static HostCopy of(Communicator communicator, Filler content) {
    HostCopy copy = new HostCopyStream(communicator).deliver(content);
    if (copy.isMapped()) {
      synchronized (MAPPED) {
        MAPPED.add(copy);
      }
    }
    return copy;
  }

  /**
   * Takes the pages of all copies out of this process until it reads them again. They stay in the
   * host's memory, but count no more as this rank's, and the system may write them out.
   */
  public static void releasePages() {
    synchronized (MAPPED) {
      for (HostCopy copy : MAPPED) {
        for (ByteBuffer piece : copy.pieces) {
          MpiApi.releaseMappedPages(new Pointer(piece), piece.capacity());
        }
      }
    }
  }

  /** Whether other ranks read the same memory. */
  public boolean isMapped() {
    return pieces[0].isDirect();
  }

  public int intAt(long position) {
    return piece(position).getInt(offset(position));
  }

  public long longAt(long position) {
    return piece(position).getLong(offset(position));
  }

  public double doubleAt(long position) {
    return piece(position).getDouble(offset(position));
  }

  private ByteBuffer piece(long position) {
    return pieces[(int) (position >>> PIECE_BITS)];
  }

  private static int offset(long position) {
    return (int) position & ((1 << PIECE_BITS) - 1);
  }
}
