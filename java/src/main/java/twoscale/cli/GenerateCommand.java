package twoscale.cli;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import twoscale.InputException;
import twoscale.input.image.ImageDescription;
import twoscale.input.image.Microstructures;
import twoscale.input.text.Wording;
import twoscale.mesh.Voxels;
import twoscale.output.LabelExport;
import twoscale.output.file.PendingFile;

/** {@code twoscale generate}. */
@Command(
    name = "generate",
    description = "Write the image of a random periodic sphere pack or foam.",
    sortOptions = false)
final class GenerateCommand implements Callable<Integer> {
  @Parameters(paramLabel = "KIND", description = "spheres or foam.")
  private String kind = "";

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      description = "A .npy file, or a compressed .npz.")
  private Path output = Path.of("");

  @Option(names = "--size", paramLabel = "N", description = "Voxels along an edge. Default: 96.")
  private int size = 96;

  @Option(names = "--count", paramLabel = "N", description = "Spheres, or cells. Default: 30.")
  private int count = 30;

  @Option(
      names = "--fraction",
      paramLabel = "F",
      description =
          "The spheres' or struts' share of the volume. Default: 0.3, or 0.15 for a foam.")
  private @Nullable Double fraction;

  @Option(names = "--seed", paramLabel = "N", description = "Picks the arrangement. Default: 1.")
  private long seed = 1;

  @Option(names = "--replace", description = "Replace the file if it exists.")
  private boolean replace;

  @Override
  public Integer call() {
    String name = output.toString().toLowerCase(Locale.ROOT);
    if (!name.endsWith(".npy") && !name.endsWith(".npz")) {
      throw new InputException(output + ": the name must end in .npy or .npz");
    }
    if (Files.isDirectory(output)) {
      throw new InputException(output + " is a folder; name a file with -o");
    }
    if (!replace && Files.exists(output, LinkOption.NOFOLLOW_LINKS)) {
      throw new InputException(output + " exists; name another file with -o, or add --replace");
    }
    Voxels image = generate();
    PendingFile.createFolder(output);
    if (name.endsWith(".npz")) {
      LabelExport.writeArchive(output, image);
    } else {
      LabelExport.writeArray(output, image);
    }
    System.out.println(Terminal.plain("Wrote " + output));
    System.out.println(new ImageDescription(image).text());
    return Exit.SUCCESS;
  }

  private Voxels generate() {
    return switch (kind) {
      case "spheres" ->
          Microstructures.spheres(size, count, Objects.requireNonNullElse(fraction, 0.3), seed);
      case "foam" ->
          Microstructures.foam(size, count, Objects.requireNonNullElse(fraction, 0.15), seed);
      default ->
          throw new InputException(
              "unknown kind "
                  + Wording.quote(kind)
                  + Wording.choices(kind, List.of("spheres", "foam"), "kinds"));
    };
  }
}
