package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import twoscale.testing.Outcome;

/** Only files that twoscale wrote are ever replaced. */
class UsersFilesTest {
  private static final Path BEAM = Console.BAR.resolveSibling("resume/beam.json");
  private static final String MINE = "{\n  \"version\": 1,\n  \"case\": \"mine\"\n}\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "summary.json",
        "report.html",
        "solution.pvd",
        "fine-0001.pvtu",
        "coarse-0000_0.vtu",
        "state.bin",
        "twoscale-unfinished/summary.json"
      })
  void aSolveIsRefusedBeforeItBegins(String name) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, MINE);
    assertThat(run("solve", "--save-state", "--set", "output={}").expect(2).err())
        .contains(file + " was not written by twoscale")
        .doesNotContain("assembling");
    assertThat(file).hasContent(MINE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"matrix.mtx", "rhs.mtx", "prolongation-1.mtx", "unknowns.npy"})
  void anExportIsRefusedBeforeItBegins(String name) throws IOException {
    Path file = Files.writeString(folder.resolve(name), MINE);
    Outcome outcome = name.endsWith(".npy") ? run("export", "--binary") : run("export");
    assertThat(outcome.expect(2).err()).contains(name).doesNotContain("assembling");
    assertThat(file).hasContent(MINE);
  }

  @Test
  void theCaseItselfAndLinksAreKept() throws IOException {
    Path file = Files.copy(BEAM, folder.resolve("summary.json"));
    Console.run("solve", file, "-o", folder).expect(2);
    assertThat(file).hasSameBinaryContentAs(BEAM);
    Files.delete(file);
    Files.createSymbolicLink(file, Path.of("elsewhere"));
    run("solve").expect(2);
    assertThat(file).isSymbolicLink();
  }

  @Test
  void filesThatAreNotInTheWayAreLeftAlone() throws IOException {
    List<String> names = List.of("report.html", "fine-0002.pvtu", "fine-0000_1.vtu", "state.bin");
    for (String name : names) {
      Files.writeString(folder.resolve(name), MINE);
    }
    run("solve", "--set", "output={\"report\": false}").expect(0);
    names.forEach(name -> assertThat(folder.resolve(name)).hasContent(MINE));
  }

  @Test
  void ourOwnFilesAndThoseOfTheFirstReleaseAreReplaced() throws IOException {
    Files.copy(BEAM.resolveSibling("summary-version-1.json"), folder.resolve("summary.json"));
    Files.copy(BEAM.resolveSibling("beam-version-1.state"), folder.resolve("state.bin"));
    Files.createFile(folder.resolve("report.html"));
    for (int round = 0; round < 2; round++) {
      run("solve", "--save-state", "--set", "output={}").expect(0);
      run("export").expect(0);
      run("export", "--binary").expect(0);
    }
    assertThat(folder.resolve("report.html")).isNotEmptyFile();
  }

  private Outcome run(String command, Object... options) {
    List<Object> line = new ArrayList<>(List.of(command, BEAM, "-o", folder, "--threads", 1));
    line.addAll(List.of(options));
    return Console.run(line.toArray());
  }
}
