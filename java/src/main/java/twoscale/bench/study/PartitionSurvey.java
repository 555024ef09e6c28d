package twoscale.bench.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import twoscale.ResourceException;
import twoscale.bench.run.RunFolder;
import twoscale.bench.run.Solve;
import twoscale.mesh.Mesh;
import twoscale.mesh.Partition;
import twoscale.mesh.UniformRefinement;
import twoscale.mesh.Zone;
import twoscale.model.Case;
import twoscale.output.file.PendingFile;
import twoscale.parallel.Communicator;
import twoscale.parallel.Threads;
import twoscale.solver.paper.sequencing.Variant;
import twoscale.space.RefinementTargets;

/** Partitions one problem as a solve would, in this process, and keeps the figures on disk. */
final class PartitionSurvey {
  private static final double MAX_COARSE_CELLS = 5e7;

  private record Zoned(Mesh coarse, Zone zone) {}

  private final RunGroup.Variation problem;
  private final Path results;
  private @Nullable Zoned zoned;

  PartitionSurvey(RunGroup.Variation problem, Path results) {
    this.problem = problem;
    this.results = results;
  }

  /** The figures for each variant of the sequencing; none if they have not been computed. */
  JsonNode figures(int parts) {
    return RunFolder.read(file(parts));
  }

  void compute(int parts) {
    if (zoned == null) {
      zoned = refine(problem.inputs().definition());
    }
    int[] cellRanks = Partition.of(zoned.coarse(), zoned.zone(), Communicator.self(), parts);
    PartitionFigures figures = new PartitionFigures(zoned.coarse(), zoned.zone(), cellRanks, parts);
    JsonNode json =
        new ObjectMapper().valueToTree(Arrays.stream(Variant.values()).map(figures::with).toList());
    RunFolder.createFolder(results.resolve("runs"));
    PendingFile.writeText(file(parts), json.toPrettyString() + "\n");
  }

  Path file(int parts) {
    String digest = problem.inputs().digest();
    String key = new Solve(problem.file(), "partition", parts, 1, problem.settings(), digest).key();
    return results.resolve("runs").resolve(key + ".json");
  }

  private Zoned refine(Case definition) {
    Mesh mesh = definition.mesh().source().mesh();
    if (mesh.cellCount() * Math.pow(8, definition.mesh().refine()) > MAX_COARSE_CELLS) {
      throw new ResourceException(
          problem.file()
              + ": the coarse mesh is too large to partition in one process; lower refine");
    }
    Mesh coarse = UniformRefinement.refine(mesh, definition.mesh().refine());
    try (Threads threads = new Threads(Runtime.getRuntime().availableProcessors())) {
      return new Zoned(
          coarse,
          RefinementTargets.zone(
              coarse,
              definition.mesh().levels(),
              definition.mesh().regions(),
              Communicator.self(),
              threads));
    }
  }
}
