package twoscale.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.ResourceException;
import twoscale.input.cad.CadOptions;
import twoscale.input.text.Wording;
import twoscale.mesh.Mesh;
import twoscale.mesh.MeshImage;

/**
 * Reads a mesh in a process of its own. Parsing takes several times the memory of the mesh, which a
 * rank would never give back. The process reports on its standard output: a zero byte, its news,
 * and then an error or a {@link MeshImage}.
 */
public final class MeshReader {
  private static final int PHASE = 'p';
  private static final int NOTICE = 'n';
  private static final int WARNING = 'w';
  private static final int BAD_INPUT = 'i';
  private static final int NO_RESOURCES = 'r';
  private static final int MESH = 'm';

  /** The exit code of a process that was killed. */
  private static final int KILLED = 128 + 9;

  private MeshReader() {}

  /** Has the launcher start a reader, and copies its mesh to a stream. */
  static void run(
      String launcher, Path file, CadOptions options, OutputStream image, Progress progress)
      throws IOException {
    String unit = Objects.requireNonNullElse(options.unit(), "");
    ProcessBuilder builder =
        new ProcessBuilder(launcher, "--", file.toString(), Double.toString(options.size()), unit)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().put("TWOSCALE_MAIN", MeshReader.class.getName());
    Process process = builder.start();
    try (InputStream report = process.getInputStream()) {
      boolean whole = follow(new DataInputStream(report), image, progress);
      int code = process.onExit().join().exitValue();
      String subject = Wording.printable(file.toString()) + ": the process that read it ";
      if (code == KILLED) {
        throw new ResourceException(
            subject + "was killed (signal 9), as happens when its host runs out of memory");
      }
      if (code != 0 || !whole) {
        throw new IllegalStateException(subject + "ended with code " + code);
      }
    } finally {
      process.destroy();
    }
  }

  /** Tells whether a mesh came. */
  private static boolean follow(DataInputStream report, OutputStream image, Progress progress)
      throws IOException {
    try {
      while (report.readByte() != 0) {
        // Java's own options may print text first.
      }
      for (int kind = report.readByte(); kind != MESH; kind = report.readByte()) {
        String text = new String(report.readNBytes(report.readInt()), UTF_8);
        switch (kind) {
          case PHASE -> progress.phase(text);
          case NOTICE -> progress.notice(text);
          case WARNING -> progress.warning(text);
          case BAD_INPUT -> throw new InputException(text);
          default -> throw new ResourceException(text);
        }
      }
    } catch (EOFException e) {
      return false;
    }
    report.transferTo(image);
    return true;
  }

  /** Takes "--", which keeps the launcher from looking further, a file, a size and a unit. */
  public static void main(String[] arguments) throws IOException {
    Thread watch = new Thread(MeshReader::endWithParent);
    watch.setDaemon(true);
    watch.start();
    Path file = Path.of(arguments[1]);
    String unit = arguments[3].isEmpty() ? null : arguments[3];
    CadOptions options = new CadOptions(Double.parseDouble(arguments[2]), unit);
    try (DataOutputStream report =
        new DataOutputStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)))) {
      Mesh mesh = read(file, options, report);
      if (mesh != null) {
        report.write(MESH);
        MeshImage.write(mesh, report);
      }
    }
  }

  private static @Nullable Mesh read(Path file, CadOptions options, DataOutputStream report)
      throws IOException {
    report.write(0);
    try {
      Mesh mesh = MeshFiles.read(file, options, telling(report));
      // What may still run out of memory comes before the first byte of the image.
      mesh.vertexGraph();
      mesh.bodies();
      return mesh;
    } catch (InputException e) {
      tell(report, BAD_INPUT, String.valueOf(e.getMessage()));
    } catch (ResourceException e) {
      tell(report, NO_RESOURCES, String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      tell(
          report,
          NO_RESOURCES,
          Wording.printable(file.toString())
              + ": out of memory while reading it. Raise TWOSCALE_HEAP, or use a larger host");
    }
    return null;
  }

  /** The pipe from the rank closes when the rank ends, however that happens. */
  private static void endWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      // A broken pipe means the same.
    }
    System.exit(1);
  }

  private static Progress telling(DataOutputStream report) {
    return new Progress() {
      @Override
      public void phase(String name) {
        tell(report, PHASE, name);
      }

      @Override
      public void notice(String message) {
        tell(report, NOTICE, message);
      }

      @Override
      public void warning(String message) {
        tell(report, WARNING, message);
      }
    };
  }

  private static void tell(DataOutputStream report, int kind, String text) {
    try {
      byte[] bytes = text.getBytes(UTF_8);
      report.write(kind);
      report.writeInt(bytes.length);
      report.write(bytes);
      report.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
