package twoscale.input;

import java.nio.file.Path;
import java.util.Optional;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.input.cad.CadFile;
import twoscale.input.cad.CadOptions;
import twoscale.input.meshfile.MeshFormat;
import twoscale.input.meshfile.Source;
import twoscale.input.text.Wording;
import twoscale.mesh.Mesh;
import twoscale.mesh.MeshImage;
import twoscale.mesh.SharedMesh;
import twoscale.parallel.Communicator;

/** Reads meshes and CAD models. The format is told from the content, not from the name. */
public final class MeshFiles {
  /** A smaller file is parsed in a few tens of megabytes, and sooner than a process starts. */
  private static final long LARGE_FILE = 8 << 20;

  private MeshFiles() {}

  /** A way to read meshes. */
  public interface Loader {
    Mesh read(Path file, CadOptions options, Progress progress);
  }

  /** Has the first rank read a mesh for all, of which each host keeps one copy. Collective. */
  public static Mesh readOnce(
      Path file, CadOptions options, Progress progress, Communicator communicator) {
    if (communicator.size() == 1) {
      return read(file, options, progress);
    }
    String launcher = System.getProperty("twoscale.launcher");
    return SharedMesh.of(
        communicator,
        (image, news) -> {
          if (launcher != null && file.toFile().length() >= LARGE_FILE) {
            MeshReader.run(launcher, file, options, image, news);
          } else {
            MeshImage.write(read(file, options, news), image);
          }
        },
        progress);
  }

  /**
   * Reads the tetrahedra and the groups of a file. Cells come back positively oriented and without
   * duplicates, and nodes that are no cell's corner are dropped.
   *
   * @param progress hears of everything in the file that was ignored or repaired
   */
  public static Mesh read(Path file, Progress progress) {
    return read(file, CadOptions.DEFAULT, progress);
  }

  /** The same, with a say in how a CAD model is meshed. */
  public static Mesh read(Path file, CadOptions options, Progress progress) {
    Optional<CadFile> cad = CadFile.ofBinary(file);
    if (cad.isEmpty()) {
      Source source = Source.open(file, progress);
      cad = CadFile.of(file, source.bytes());
      if (cad.isEmpty()) {
        MeshFormat format = MeshFormat.of(source);
        refuseOptions(file, options);
        return format.read(source);
      }
    }
    if (!cad.get().needsMeshing()) {
      refuseOptions(file, options);
    }
    return cad.get().mesh(options, progress);
  }

  private static void refuseOptions(Path file, CadOptions options) {
    if (!options.equals(CadOptions.DEFAULT)) {
      throw new InputException(
          Wording.printable(file.toString())
              + ": this is a mesh already, and "
              + (options.size() > 0
                  ? "a size is for CAD models; mesh.refine splits its cells"
                  : "a unit is for CAD models"));
    }
  }
}
