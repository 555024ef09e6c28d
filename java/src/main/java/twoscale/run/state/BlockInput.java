package twoscale.run.state;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;

/** Reads the blocks of a state file in turn and checks each. */
final class BlockInput implements AutoCloseable {
  private final Path file;
  private @Nullable DataInputStream in;
  private int version;

  BlockInput(Path file) {
    this.file = file;
  }

  byte[] next() {
    try {
      boolean first = in == null;
      DataInputStream stream = in == null ? open() : in;
      int length = stream.readInt();
      if (length <= 0) {
        throw damaged("a block has an impossible length");
      }
      // readNBytes grows with what is there, so a damaged length allocates nothing large.
      byte[] block = stream.readNBytes(length);
      if (stream.readInt()
          != (first ? StateFormat.headerChecksum(block, version) : StateFormat.checksum(block))) {
        throw damaged("a checksum does not match");
      }
      return block;
    } catch (NoSuchFileException e) {
      throw new InputException(
          file + ": no such saved state. A run saves one with --save-state", e);
    } catch (EOFException e) {
      throw damaged("it ends too soon");
    } catch (IOException e) {
      throw new InputException(file + ": cannot read the saved state: " + e.getMessage(), e);
    }
  }

  private DataInputStream open() throws IOException {
    DataInputStream stream = new DataInputStream(Files.newInputStream(file));
    in = stream;
    if (!Arrays.equals(stream.readNBytes(StateFormat.MAGIC.length), StateFormat.MAGIC)) {
      throw new InputException(file + ": not a state saved by twoscale");
    }
    version = stream.readInt();
    if (version < 1 || version > StateFormat.VERSION) {
      throw new InputException(
          file
              + ": the saved state has version "
              + version
              + ", and this release reads versions 1 to "
              + StateFormat.VERSION
              + ". Use the release that saved it");
    }
    return stream;
  }

  /** Whether anything follows the block that was read last. */
  boolean hasNext() {
    try {
      return in != null && in.available() > 0;
    } catch (IOException e) {
      throw new InputException(file + ": cannot read the saved state: " + e.getMessage(), e);
    }
  }

  /** Zero until a block has been read. */
  int version() {
    return version;
  }

  InputException damaged(String how) {
    return new InputException(file + ": the saved state is damaged: " + how);
  }

  @Override
  public void close() {
    try {
      if (in != null) {
        in.close();
      }
    } catch (IOException ignored) {
      // Everything that was read has passed its checksum.
    }
  }
}
