package twoscale.run.state;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;

/** Reads the blocks of a state file by their positions, and checks each. */
final class BlockInput implements AutoCloseable {
  private final Path file;
  private @Nullable FileChannel channel;
  private long size;
  private int version;

  BlockInput(Path file) {
    this.file = file;
  }

  /** The first block. */
  byte[] header() {
    int length = StateFormat.MAGIC.length;
    if (size() < length || !Arrays.equals(read(0, length).array(), StateFormat.MAGIC)) {
      throw new InputException(file + ": not a state saved by twoscale");
    }
    version = intAt(length);
    if (version < 1 || version > StateFormat.VERSION) {
      throw new InputException(
          file
              + ": the saved state has version "
              + version
              + ", and this release reads versions 1 to "
              + StateFormat.VERSION
              + ". Use the release that saved it");
    }
    return block(StateFormat.OPENING_BYTES);
  }

  byte[] block(long position) {
    int length = lengthAt(position);
    byte[] block = read(position + Integer.BYTES, length).array();
    int expected =
        position == StateFormat.OPENING_BYTES
            ? StateFormat.headerChecksum(block, version)
            : StateFormat.checksum(block);
    if (intAt(position + Integer.BYTES + length) != expected) {
      throw damaged("a checksum does not match");
    }
    return block;
  }

  /** The bytes between a block's length and its checksum. */
  int lengthAt(long position) {
    int length = intAt(position);
    if (length <= 0) {
      throw damaged("a block has an impossible length");
    }
    return length;
  }

  /** Whether the file has what could be a block of this length at a position. */
  boolean hasBlock(long position, int length) {
    return position + StateFormat.FRAME_BYTES + length <= size() && intAt(position) == length;
  }

  private int intAt(long position) {
    return read(position, Integer.BYTES).getInt(0);
  }

  private ByteBuffer read(long position, int length) {
    // So a damaged length allocates nothing large.
    if (position + length > size()) {
      throw damaged("it ends too soon");
    }
    ByteBuffer bytes = ByteBuffer.allocate(length);
    try {
      while (bytes.hasRemaining()) {
        if (open().read(bytes, position + bytes.position()) < 0) {
          throw damaged("it ends too soon");
        }
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
    return bytes;
  }

  long size() {
    open();
    return size;
  }

  private FileChannel open() {
    try {
      if (channel == null) {
        channel = FileChannel.open(file);
        size = channel.size();
      }
      return channel;
    } catch (NoSuchFileException e) {
      throw version == 0
          ? new InputException(file + ": no such saved state. A run saves one with --save-state", e)
          : new InputException(
              file
                  + ": some ranks cannot see the saved state. Put it in a folder that all hosts share",
              e);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Zero until the header has been read, here or by another rank. */
  int version() {
    return version;
  }

  void setVersion(int found) {
    version = found;
  }

  InputException damaged(String how) {
    return new InputException(file + ": the saved state is damaged: " + how);
  }

  private InputException unreadable(IOException cause) {
    return new InputException(file + ": cannot read the saved state: " + cause.getMessage(), cause);
  }

  @Override
  public void close() {
    try {
      if (channel != null) {
        channel.close();
      }
    } catch (IOException ignored) {
      // Everything that was read has passed its checksum.
    }
  }
}
