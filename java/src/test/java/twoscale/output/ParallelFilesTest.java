package twoscale.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.ResourceException;
import twoscale.Timings;
import twoscale.elasticity.FineSystem;
import twoscale.mesh.Mesh;
import twoscale.mesh.Zone;
import twoscale.model.Case;
import twoscale.model.ElasticProblem;
import twoscale.model.Field;
import twoscale.model.Load;
import twoscale.model.Region;
import twoscale.model.Solid;
import twoscale.model.Support;
import twoscale.parallel.Communicator;
import twoscale.parallel.Threads;
import twoscale.space.Space;
import twoscale.testing.Ranks;

/** Three ranks write fields and systems; meshio, VTK and SciPy read them. */
class ParallelFilesTest {
  @TempDir static Path folder;

  @BeforeAll
  static void writeOnThreeRanks() {
    Ranks.run(3, ParallelFilesTest.class, "writeFields,rerun,exportSystems", folder.toString());
  }

  static void writeFields(Communicator world, String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    try (Threads threads = new Threads(2)) {
      Mesh coarse = SampleRun.box(1);
      Zone zone = SampleRun.leftEnd(coarse, 2, world, threads);
      FineSystem local =
          SampleRun.gradedSystem(SampleRun.scattered(coarse, zone, 0, world, threads));
      new SampleRun(local, 2).writeAll(folder.resolve("local"), Case.Output.DEFAULT, 1, 2);

      // Rank 0 has no cells, and the others have more than one chunk.
      Space large = SampleRun.scattered(coarse, Zone.everywhere(coarse, 3), 1, world, threads);
      new SampleRun(SampleRun.gradedSystem(large), 1)
          .writeAll(folder.resolve("idle"), Case.Output.DEFAULT, 1);

      for (Space space :
          List.of(
              local.space(),
              large,
              new Space(coarse, zone, large.cellRanks(), 2, world, threads))) {
        FineSystem system = SampleRun.gradedSystem(space);
        Path forms = folder.resolve("forms-" + space.zone().levels() + "-" + space.order());
        new SampleRun(system, 1)
            .writeAll(forms.resolve("plain"), new Case.Output(true, false, false), 1);
        new SampleRun(system, 1)
            .writeAll(
                forms.resolve("compressed"),
                new Case.Output(true, false, false, true, false, false),
                1);
        new SampleRun(system, 1)
            .writeAll(
                forms.resolve("surface"),
                new Case.Output(true, true, false, space.order() == 1, true, false),
                1);
      }

      Path blocked = folder.resolve("blocked");
      SampleRun run = new SampleRun(local, 1);
      try (ResultWriter writer = run.open(blocked, Case.Output.DEFAULT)) {
        Files.createDirectories(blocked.resolve("twoscale-unfinished/fine-0000_2.vtu/in-the-way"));
        assertThatThrownBy(() -> run.writeSteps(writer, 1))
            .isInstanceOf(ResourceException.class)
            .hasMessageContaining("fine-0000_2.vtu");
      }
    }
  }

  /** The second run has an idle rank and one step less, and the third finds a name taken. */
  static void rerun(Communicator world, String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0], "rerun");
    Case.Output fields = new Case.Output(true, false, false);
    Mesh coarse = SampleRun.box(0);
    Zone zone = Zone.everywhere(coarse, 1);
    try (Threads threads = new Threads(1)) {
      FineSystem all = SampleRun.gradedSystem(SampleRun.scattered(coarse, zone, 0, world, threads));
      new SampleRun(all, 2).writeAll(folder, fields, 1, 2);
      Space some = SampleRun.scattered(coarse, zone, 1, world, threads);
      new SampleRun(SampleRun.gradedSystem(some), 1).writeAll(folder, fields, 3);
      assertThat(OutputFolder.names(folder))
          .filteredOn(name -> name.endsWith("vtu"))
          .containsExactlyInAnyOrder(
              "fine-0000.pvtu",
              "fine-0000_1.vtu",
              "fine-0000_2.vtu",
              "coarse-0000.pvtu",
              "coarse-0000_1.vtu",
              "coarse-0000_2.vtu");
      String summary = Files.readString(folder.resolve("summary.json"));

      SampleRun third = new SampleRun(all, 1);
      Path foreign = folder.resolve("coarse-0000_0.vtu");
      try (ResultWriter writer = third.open(folder, fields)) {
        if (world.rank() == 0) {
          Files.writeString(foreign, "the user's own");
        }
        third.writeSteps(writer, 4);
        assertThatThrownBy(() -> writer.finish(third.result()))
            .hasMessageContaining("coarse-0000_0.vtu was not written by twoscale");
      }
      assertThat(foreign).hasContent("the user's own");
      assertThat(folder.resolve("summary.json")).hasContent(summary);
      assertThatThrownBy(() -> third.open(folder, fields)).hasMessageContaining("coarse-0000_0");
    }
  }

  /** A bar in tension on rollers, with one end moved: {@code check_export.py} knows its answer. */
  static void exportSystems(Communicator world, String[] arguments) throws IOException {
    Field zero = Field.constant(0);
    ElasticProblem problem =
        new ElasticProblem(
            List.of(
                new Solid(
                    "steel",
                    new Region.Everywhere(),
                    Field.constant(200),
                    Field.constant(0.25),
                    zero)),
            List.of(
                new Support("x", "x", new Region.Named("xmin"), Field.constant(0.5), null, null),
                new Support("y", "y", new Region.Named("ymin"), null, zero, null),
                new Support("z", "z", new Region.Named("zmin"), null, null, zero)),
            List.of(new Load.Pressure("p", new Region.Named("xmax"), Field.constant(-8))),
            1e-6);
    Path folder = Path.of(arguments[0], "export");
    try (Threads threads = new Threads(2)) {
      Mesh coarse = SampleRun.box(1);
      // The first export has more levels, and must leave nothing behind.
      Space deeper = SampleRun.scattered(coarse, Zone.everywhere(coarse, 3), 1, world, threads);
      MatrixExport.write(
          folder, FineSystem.assemble(deeper, problem, new Timings()), MatrixExport.Format.BINARY);
      Files.writeString(folder.resolve("prolongation-9.mtx"), "the user's own");
      Zone zone = SampleRun.leftEnd(coarse, 2, world, threads);
      Space space = SampleRun.scattered(coarse, zone, 0, world, threads);
      FineSystem system = FineSystem.assemble(space, problem, new Timings());
      for (MatrixExport.Format format : MatrixExport.Format.values()) {
        MatrixExport.write(folder, system, format);
      }
    }
  }

  @Test
  void meshioAndVtkReadTheFieldsAndFindThemConsistent() {
    assertThat(Python.run("check_fields.py", folder.resolve("local"), folder.resolve("idle")))
        .isEqualToNormalizingNewlines(
            "local step 0: ranks 0 1 2\nlocal step 1: ranks 0 1 2\nidle step 0: ranks 1 2\n");
  }

  @Test
  void compressedFilesAndSurfacesHoldThePlainFilesValues() {
    assertThat(
            Python.run(
                "check_forms.py",
                folder.resolve("forms-2-1"),
                folder.resolve("forms-3-1"),
                folder.resolve("forms-2-2")))
        .isEqualToNormalizingNewlines("triangle\ntriangle\ntriangle6\n");
  }

  @Test
  void oneRanksFailureReachesAllAndLeavesNoIndex() {
    assertThat(folder.resolve("blocked/fine-0000.pvtu")).doesNotExist();
    assertThat(folder.resolve("blocked/twoscale-unfinished/fine-0000.pvtu")).doesNotExist();
  }

  @Test
  void scipySolvesTheExportedSystemAndItsProlongationsInterpolate() {
    assertThat(Python.run("check_export.py", folder.resolve("export"))).contains("3 prolongations");
  }

  @Test
  void anExportDeletesOnlyItsOwnStaleFiles() {
    assertThat(folder.resolve("export/prolongation-3.npy")).exists();
    assertThat(folder.resolve("export/prolongation-4.npy")).doesNotExist();
    assertThat(folder.resolve("export/prolongation-9.mtx")).hasContent("the user's own");
  }
}
