package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.analysis.Analysis;
import twoscale.io.ProblemFiles;
import twoscale.io.ResultFiles;
import twoscale.testing.Child;
import twoscale.testing.Cli;
import twoscale.testing.Outcome;

/** Real locales, closed pipes and full disks, as a shell provides them. */
class UsersEnvironmentTest {
  private static final Path BEAM = Console.BAR.resolveSibling("resume/beam.json");

  @TempDir static Path locales;
  @TempDir Path folder;

  @BeforeAll
  static void compileLocale() {
    String target = locales.resolve("de_DE.ISO-8859-1").toString();
    Child.run(new ProcessBuilder("localedef", "-i", "de_DE", "-f", "ISO-8859-1", target)).expect(0);
  }

  @Test
  void twoRanksSolveInGermanForAReaderWhoLeaves() throws IOException {
    shell(
            """
            name=$'Tr\\xe4ger'; mkdir "$name"; cp "$BEAM" "$name"; set -o pipefail
            LANG=de_DE.ISO-8859-1 "$TWOSCALE" solve "$name/beam.json" -o out -n 2 2>&1 | head -1
            status=$?; rm -r "$name"; exit $status""")
        .expect(0);
    assertThat(Console.summary(folder.resolve("out")).get("converged").asBoolean()).isTrue();
  }

  @Test
  void theJavaApiSolvesOnTwoRanksInGerman() throws IOException {
    shell(
            """
            LANG=de_DE.ISO-8859-1 "${MPI_HOME:+$MPI_HOME/bin/}mpirun" --allow-run-as-root \\
              --oversubscribe -n 2 env UCX_ERROR_SIGNALS= "$JAVA" -XX:TieredStopAtLevel=1 \\
              -cp "$TWOSCALE_CLASSPATH" "-Dtwoscale.native.dir=$TWOSCALE_NATIVE_DIR" \\
              twoscale.cli.UsersEnvironmentTest "$BEAM" out""")
        .expect(0);
    assertThat(
            Console.summary(folder.resolve("out"))
                .at("/steps/0/probes/tip/displacement/2")
                .asDouble())
        .isBetween(-0.1000001, -0.0999999);
  }

  public static void main(String[] arguments) {
    assertThat(String.format(Locale.getDefault(), "%.1f", 0.5)).isEqualTo("0,5");
    try (Analysis analysis = new Analysis()) {
      analysis.solve(ProblemFiles.readCase(Path.of(arguments[0]), "output={}").get(0));
      ResultFiles.write(analysis, Path.of(arguments[1]));
    }
    Analysis.leaveJob();
  }

  @Test
  void accentsWorkWhenALocaleIsNotInstalled() {
    for (String setting : List.of("LANG=xx_XX", "LANG=C.UTF-8 LC_TIME=xx_XX.UTF-8")) {
      String script =
          """
          name=$'Tr\\xc3\\xa4ger'; mkdir "$name"; cp "$CUBE" "$name"
          env SETTING "$TWOSCALE" mesh "$name/cube.msh"; status=$?; rm -r "$name"; exit $status""";
      assertThat(shell(script.replace("SETTING", setting)).expect(0).out()).contains("vertices");
    }
  }

  @Test
  void outputThatIsLostIsAnErrorUnlessItsReaderLeft() throws IOException {
    assertThat(shell("\"$TWOSCALE\" schema >/dev/full").expect(4).err())
        .contains("standard output");
    shell("set -o pipefail; \"$TWOSCALE\" schema | true").expect(0);
    assertThat(shell("\"$TWOSCALE\" solve \"$BEAM\" -o out -n 2 >/dev/full").expect(4).err())
        .contains("standard output");
    assertThat(Files.readString(folder.resolve("out/summary.json")))
        .contains("\"converged\": true");
  }

  private Outcome shell(String script) {
    ProcessBuilder builder = Cli.command().directory(folder.toFile());
    Map<String, String> environment = builder.environment();
    environment.keySet().removeIf(name -> name.startsWith("LC_"));
    environment.put("TWOSCALE", builder.command().get(0));
    environment.put("JAVA", Path.of(System.getProperty("java.home"), "bin", "java").toString());
    environment.put("BEAM", BEAM.toString());
    environment.put("CUBE", Cli.ROOT.resolve("cases/cube.msh").toString());
    environment.put("LOCPATH", locales + ":/usr/lib/locale");
    return Child.run(builder.command("bash", "-c", script));
  }
}
