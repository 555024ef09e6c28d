package twoscale.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import twoscale.InputException;
import twoscale.elasticity.FineSystem;
import twoscale.output.MatrixExport;
import twoscale.run.Driver;
import twoscale.run.memory.Amounts;
import twoscale.voxel.VoxelGrid;

/** {@code twoscale export}: the fine system, for other solvers. */
@Command(
    name = "export",
    description = "Write the fine system in Matrix Market format.",
    sortOptions = false)
final class ExportCommand implements Callable<Integer> {
  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "Where to write.")
  private Path output = Path.of("");

  @Mixin private CaseOptions options = new CaseOptions();

  @Option(names = "--step", paramLabel = "N", description = "The step, from 1. Default: 1.")
  private int step = 1;

  @Option(names = "--binary", description = "Write NumPy's .npy files instead of text.")
  private boolean binary;

  @Override
  public Integer call() {
    return options.run(this::run);
  }

  private int run(CaseOptions.Opened job) {
    int steps = job.definition().steps().size();
    if (step < 1 || step > steps) {
      throw new InputException("--step: the case has steps 1 to " + steps + ", not " + step);
    }
    job.definition()
        .steps()
        .get(step - 1)
        .problem()
        .requireCartesian("export", "Its unknowns are the x, y and z of nodes");
    MatrixExport.Format format = binary ? MatrixExport.Format.BINARY : MatrixExport.Format.TEXT;
    // A grid of voxels is coarsened below its own mesh too.
    long depth =
        job.definition().isOnVoxels()
            ? Integer.numberOfTrailingZeros(VoxelGrid.MOST_POINTS_ALONG)
            : job.definition().mesh().depth();
    MatrixExport.requireRoom(output, depth, format, job.environment().communicator());
    FineSystem system = Driver.assemble(job.definition(), step - 1, job.environment());
    job.environment().progress().phase("writing");
    List<String> files = MatrixExport.write(output, system, format);
    if (job.isFirstRank()) {
      String unknowns = Amounts.count(system.freeUnknowns());
      System.out.println(Terminal.plain("Wrote " + unknowns + " unknowns to " + output + ":"));
      files.forEach(name -> System.out.println("  " + name));
    }
    return Exit.SUCCESS;
  }
}
