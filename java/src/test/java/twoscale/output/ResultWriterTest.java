package twoscale.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.InputException;
import twoscale.elasticity.FineSystem;
import twoscale.mesh.Mesh;
import twoscale.mesh.Zone;
import twoscale.model.Case;
import twoscale.parallel.Communicator;
import twoscale.parallel.Threads;

/** What reruns, interruptions and resumptions leave in a folder. */
class ResultWriterTest {
  private static final Case.Output FIELDS = new Case.Output(true, false, false);
  private static final Case.Output SUMMARY_ONLY = new Case.Output(false, false, false);
  private static final Mesh BOX = SampleRun.box(0);
  private static final FineSystem SYSTEM =
      SampleRun.gradedSystem(
          SampleRun.scattered(
              BOX, Zone.everywhere(BOX, 1), 0, Communicator.self(), new Threads(1)));

  @TempDir Path folder;
  @TempDir Path reference;

  @Test
  void aRerunDeletesStaleResultsAndNothingElse() throws IOException {
    new SampleRun(SYSTEM, 3).writeAll(folder, Case.Output.DEFAULT, 1, 2, 3);
    Files.copy(folder.resolve("fine-0000_0.vtu"), folder.resolve("fine-0000_5.vtu"));
    Files.writeString(folder.resolve(".rhs.mtx.twoscale-part"), "left by a killed run");
    for (Path both : new Path[] {folder, reference}) {
      Files.copy(folder.resolve("fine-0002_0.vtu"), both.resolve("fine-copy.vtu"));
      Files.writeString(both.resolve("fine-0007.pvtu"), "the user's own");
      Files.writeString(both.resolve("state.bin"), "a saved state");
    }

    new SampleRun(SYSTEM, 1).writeAll(folder, FIELDS, 5);

    assertThat(OutputFolder.names(folder))
        .containsExactlyInAnyOrder(
            "summary.json",
            "solution.pvd",
            "fine-0000.pvtu",
            "fine-0000_0.vtu",
            "coarse-0000.pvtu",
            "coarse-0000_0.vtu",
            "fine-copy.vtu",
            "fine-0007.pvtu",
            "state.bin");
    assertSameAsUninterrupted(5);
  }

  @Test
  void aRerunWithoutFieldsLeavesOnlyTheSummary() throws IOException {
    new SampleRun(SYSTEM, 1).writeAll(folder, Case.Output.DEFAULT, 1);
    new SampleRun(SYSTEM, 1).writeAll(folder, SUMMARY_ONLY, 1);
    assertThat(OutputFolder.names(folder)).containsExactly("summary.json");
  }

  @Test
  void inAnEmptyFolderEachStepAppearsAtOnceAndSurvivesResuming() throws IOException {
    SampleRun run = interrupted(3, 1, 2);
    assertThat(folder.resolve("solution.pvd")).content().contains("fine-0001.pvtu");
    assertThat(folder.resolve("summary.json")).content().contains("\n  \"converged\": false");

    run.writeAll(folder, FIELDS, 3);
    assertSameAsUninterrupted(1, 2, 3);
  }

  @Test
  void anInterruptedRerunSparesTheEarlierResultsAndCanBeResumed() throws IOException {
    new SampleRun(SYSTEM, 4).writeAll(folder, Case.Output.DEFAULT, 5, 6, 7, 8);
    Map<String, Integer> before = Folders.contents(folder);

    SampleRun run = interrupted(3, 1, 2);
    assertThat(Folders.contents(folder)).isEqualTo(before);
    assertThat(folder.resolve("twoscale-unfinished/solution.pvd")).content().contains("fine-0001");

    run.writeAll(folder, FIELDS, 3);
    assertSameAsUninterrupted(1, 2, 3);
  }

  @Test
  void aRunKilledWhilePublishingCanBeResumed() throws IOException {
    SampleRun run = interrupted(1, 1);
    assertThat(folder.resolve("summary.json")).doesNotExist();
    String piece = "fine-0000_0.vtu";
    Files.move(folder.resolve("twoscale-unfinished").resolve(piece), folder.resolve(piece));

    run.writeAll(folder, FIELDS);
    assertSameAsUninterrupted(1);
  }

  @Test
  void aResumedRunDoesNotAdoptAnotherRunsSteps() throws IOException {
    new SampleRun(SYSTEM, 2).writeAll(folder, FIELDS, 5, 6);
    SampleRun run = new SampleRun(SYSTEM, 2);
    run.next(1);

    run.writeAll(folder, FIELDS, 2);
    assertThat(folder.resolve("fine-0000.pvtu")).doesNotExist();
    assertThat(folder.resolve("solution.pvd")).content().doesNotContain("0000").contains("0001");
  }

  @Test
  void anUnusableFolderIsRefusedOnOpening() throws IOException {
    SampleRun run = new SampleRun(SYSTEM, 1);
    Path file = Files.writeString(folder.resolve("file"), "mine");
    Path taken = Files.createDirectories(folder.resolve("taken/summary.json")).getParent();
    for (Path bad : new Path[] {file, file.resolve("below"), taken}) {
      assertThatThrownBy(() -> run.open(bad, FIELDS))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll(bad.toString(), "-o");
    }
    assertThat(file).hasContent("mine");
  }

  @Test
  void twoRunsCannotShareAFolder() {
    SampleRun run = new SampleRun(SYSTEM, 1);
    try (ResultWriter first = run.open(folder, FIELDS)) {
      assertThatThrownBy(() -> run.open(folder, FIELDS)).hasMessageContaining("another run");
      run.writeSteps(first, 1);
      first.finish(run.result());
    }
    assertThat(folder.resolve("summary.json")).exists();
  }

  @Test
  void aRunThatWritesNothingLeavesNoFolder() {
    new SampleRun(SYSTEM, 1).open(folder.resolve("results/case"), FIELDS).close();
    assertThat(folder).isEmptyDirectory();
  }

  private SampleRun interrupted(int plannedSteps, double... amplitudes) {
    SampleRun run = new SampleRun(SYSTEM, plannedSteps);
    try (ResultWriter writer = run.open(folder, FIELDS)) {
      run.writeSteps(writer, amplitudes);
    }
    return run;
  }

  private void assertSameAsUninterrupted(double... amplitudes) throws IOException {
    new SampleRun(SYSTEM, amplitudes.length).writeAll(reference, FIELDS, amplitudes);
    assertThat(Folders.contents(folder)).isEqualTo(Folders.contents(reference));
    assertThat(folder.resolve("twoscale-unfinished")).doesNotExist();
  }
}
