package twoscale.run.state;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Runs of bytes under tags. A reader skips the tags that it does not know and does without those
 * that it misses, so a new tag needs no new version of the format. Each entry is its tag (as {@link
 * DataOutputStream#writeUTF} writes it), its length (int32) and its bytes, which may be entries.
 */
public final class Entries {
  private final Map<String, List<byte[]>> byTag = new LinkedHashMap<>();

  /** Writes the bytes of one entry. */
  public interface EntryWriter {
    void writeTo(DataOutputStream out) throws IOException;
  }

  /** Reads entries up to the end of the stream. */
  public static Entries read(DataInputStream in) throws IOException {
    Entries entries = new Entries();
    while (in.available() > 0) {
      entries.add(in.readUTF(), in.readNBytes(readLength(in)));
    }
    return entries;
  }

  /** Reads a count of things that are still to come in the stream. */
  public static int readLength(DataInputStream in) throws IOException {
    int length = in.readInt();
    if (length < 0 || length > in.available()) {
      throw new IOException("impossible length " + length);
    }
    return length;
  }

  public static DataInputStream stream(byte[] bytes) {
    return new DataInputStream(new ByteArrayInputStream(bytes));
  }

  /** Adds an entry, after any others with this tag. */
  public Entries add(String tag, EntryWriter content) {
    add(tag, bytesOf(content));
    return this;
  }

  private void add(String tag, byte[] bytes) {
    byTag.computeIfAbsent(tag, unused -> new ArrayList<>()).add(bytes);
  }

  /** The entries with this tag, in the order in which they were added. */
  public List<DataInputStream> all(String tag) {
    return byTag.getOrDefault(tag, List.of()).stream().map(Entries::stream).toList();
  }

  public Optional<DataInputStream> find(String tag) {
    return all(tag).stream().findFirst();
  }

  public DataInputStream require(String tag) throws IOException {
    return find(tag).orElseThrow(() -> new IOException("no entry " + tag));
  }

  public void writeTo(DataOutputStream out) throws IOException {
    for (Map.Entry<String, List<byte[]>> tagged : byTag.entrySet()) {
      for (byte[] bytes : tagged.getValue()) {
        out.writeUTF(tagged.getKey());
        out.writeInt(bytes.length);
        out.write(bytes);
      }
    }
  }

  public byte[] toBytes() {
    return bytesOf(this::writeTo);
  }

  private static byte[] bytesOf(EntryWriter content) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      content.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
