package twoscale.cli;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.input.MeshDescription;
import twoscale.input.MeshFiles;
import twoscale.input.cad.CadOptions;
import twoscale.input.image.ImageDescription;
import twoscale.input.image.ImageFiles;
import twoscale.mesh.Mesh;
import twoscale.output.file.PendingFile;
import twoscale.output.file.Signature;
import twoscale.output.report.FacePage;

/** {@code twoscale mesh}. */
@Command(
    name = "mesh",
    description = "Describe a mesh, a CAD model or an image: its faces and groups, or its labels.")
final class MeshCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      description = "A mesh; a STEP, IGES, BREP or STL model; an image or a folder of slices.")
  private Path file = Path.of("");

  @Option(names = "--json", description = "Print JSON, for scripts.")
  private boolean json;

  @Option(names = "--view", description = "Write a page where a click on a face gives its region.")
  private boolean view;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "PAGE",
      description = "That page's file. The default is results/NAME-faces.html.")
  private @Nullable Path output;

  @Option(names = "--size", paramLabel = "SIZE", description = "As a case's mesh.size.")
  private @Nullable Double size;

  @Option(names = "--unit", paramLabel = "UNIT", description = "As a case's mesh.unit.")
  private @Nullable String unit;

  @Override
  public Integer call() {
    List<String> notes = new ArrayList<>();
    Progress notices =
        new Progress() {
          @Override
          public void phase(String name) {
            System.err.println(Terminal.plain(name));
          }

          @Override
          public void notice(String message) {
            notes.add(message);
            System.err.println("note: " + Terminal.plain(message));
          }
        };
    if (ImageFiles.isImage(file)) {
      return describeImage(notices);
    }
    Mesh mesh = MeshFiles.read(file, CadOptions.checked(size, unit), notices);
    MeshDescription description = new MeshDescription(mesh);
    System.out.println(json ? description.json() : description.text());
    if (view || output != null) {
      String name = String.valueOf(file.getFileName());
      Path page =
          output != null
              ? output
              : Path.of("results", name.replaceFirst("(?s)(?<=.)\\.[^.]*$", "") + "-faces.html");
      prepare(page);
      PendingFile.write(page, out -> new FacePage(mesh).write(name, notes, out));
      (json ? System.err : System.out)
          .println(
              "\nOpen " + Terminal.plain(page.toString()) + " in a browser, and click a face.");
    }
    return 0;
  }

  private int describeImage(Progress notices) {
    if (view || output != null || size != null || unit != null) {
      throw new InputException(
          file + ": this is an image, and --view, -o, --size and --unit are for meshes and models");
    }
    ImageDescription description = new ImageDescription(ImageFiles.read(file, null, notices));
    System.out.println(json ? description.json() : description.text());
    return 0;
  }

  private static void prepare(Path page) {
    if (Files.exists(page, LinkOption.NOFOLLOW_LINKS)
        && !Signature.head(page).contains(Signature.TEXT + " -->")) {
      throw new InputException(
          page + " exists, and is no page of twoscale's; name another file with -o");
    }
    PendingFile.createFolder(page);
  }
}
