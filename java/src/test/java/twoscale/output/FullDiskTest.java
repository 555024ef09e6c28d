package twoscale.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.run.state.SavedState;
import twoscale.testing.Child;
import twoscale.testing.Cli;
import twoscale.testing.Outcome;

/** Runs the command line on a small file system, mounted where only that command sees it. */
class FullDiskTest {
  /** Copies the folder to the mount, runs the command, and copies back what is left. */
  private static final String ON_MOUNT =
      """
      options=$1 mount=$2 folder=$3; shift 3
      mount -t tmpfs -o size=1m tmpfs "$mount" && cp -a "$folder/." "$mount" &&
        mount -o "remount,$options" "$mount" || exit 99
      "$@"; code=$?
      rm -r "$folder" && cp -a "$mount" "$folder" && exit $code
      """;

  @TempDir Path scratch;
  private Path mount;
  private Path folder;
  private Map<String, Integer> before;

  @BeforeEach
  void requireMountingAndLeaveEarlierResults() throws IOException {
    mount = Files.createDirectory(scratch.resolve("mount"));
    folder = Files.createDirectory(scratch.resolve("folder"));
    assumeTrue(
        onMount("rw", new ProcessBuilder("true")).exitCode() == 0, "mounting is not allowed");
    for (String name : List.of("fine-0000_0.vtu", "matrix.mtx")) {
      Files.writeString(folder.resolve(name), "Written by twoscale, earlier");
    }
    Files.writeString(folder.resolve("state.bin"), SavedState.FIRST_LINE);
    Files.writeString(
        folder.resolve("summary.json"),
        """
        {
          "version": 1,
          "case": "earlier",
          "converged": true,
          "tolerance": 1e-7
        }
        """);
    before = Folders.contents(folder);
  }

  @Test
  void aSolveThatFillsTheDiskEndsWithCode4AndSparesEarlierResults() throws IOException {
    Outcome outcome = run("rw", "solve", "-n", "2").expect(4);

    assertThat(outcome.err()).containsOnlyOnce("No space left").contains("output.fields=false");
    assertThat(Folders.contents(folder)).isEqualTo(before);
    assertThat(OutputFolder.names(folder.resolve("twoscale-unfinished")))
        .noneMatch(name -> name.startsWith(".") || name.equals("fine-0000.pvtu"));
  }

  @Test
  void soDoesAnExport() throws IOException {
    assertThat(run("rw", "export").expect(4).err()).contains("No space left");
    assertThat(Folders.contents(folder)).isEqualTo(before);
  }

  @Test
  void aReadOnlyFolderIsFoundBeforeTheSolve() {
    assertThat(run("ro", "solve").expect(2).err())
        .contains("cannot write to the output folder")
        .doesNotContain("residual");
  }

  private Outcome run(String options, String command, String... more) {
    ProcessBuilder builder =
        Cli.command(command, "cases/plate.json", "--set", "refinement.levels=2", "-o", mount);
    builder.command().addAll(List.of(more));
    return onMount(options, builder);
  }

  private Outcome onMount(String options, ProcessBuilder builder) {
    List<String> command = new ArrayList<>(List.of("unshare", "--mount", "sh", "-c", ON_MOUNT));
    command.addAll(List.of("sh", options, mount.toString(), folder.toString()));
    command.addAll(builder.command());
    return Child.run(builder.command(command));
  }
}
