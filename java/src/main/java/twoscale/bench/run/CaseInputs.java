package twoscale.bench.run;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.input.CaseFile;
import twoscale.input.json.JsonReader;
import twoscale.input.json.JsonValue;
import twoscale.model.Case;

/**
 * A case as its runs will see it. Reading it first refuses a mistake before anything has run.
 *
 * @param digest changes when the case file, or the mesh or image that it names, is edited
 */
public record CaseInputs(Case definition, String digest) {
  public static CaseInputs read(Path file, List<String> settings) {
    Case definition = CaseFile.read(file, settings, Progress.SILENT);
    JsonValue mesh = JsonReader.read(file, "case file", Progress.SILENT).get("mesh");
    JsonValue name = (mesh.has("image") ? mesh.get("image") : mesh).get("file");
    String contents = name.isNull() ? "" : checksums(file.resolveSibling(name.text()));
    return new CaseInputs(definition, checksum(file) + contents);
  }

  /** Of a file, or of a folder's slices. */
  private static String checksums(Path path) {
    if (!Files.isDirectory(path)) {
      return Files.isRegularFile(path) ? checksum(path) : "";
    }
    try (Stream<Path> files = Files.list(path)) {
      return files
          .filter(Files::isRegularFile)
          .sorted()
          .map(CaseInputs::checksum)
          .collect(Collectors.joining());
    } catch (IOException e) {
      throw new InputException(path + ": cannot be read: " + e.getMessage(), e);
    }
  }

  public static String checksum(Path file) {
    CRC32 sum = new CRC32();
    try (InputStream in = new CheckedInputStream(Files.newInputStream(file), sum)) {
      in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw new InputException(file + ": cannot be read: " + e.getMessage(), e);
    }
    return Long.toHexString(sum.getValue());
  }
}
