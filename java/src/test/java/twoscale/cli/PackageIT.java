package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.testing.Child;
import twoscale.testing.Cli;
import twoscale.testing.Outcome;

/** The archive, unpacked far from the checkout and made read-only. */
class PackageIT {
  @TempDir static Path scratch;
  private static Path home;

  @BeforeAll
  static void unpack() throws IOException {
    Path place = Files.createDirectory(scratch.resolve("site software"));
    home = place.resolve("twoscale");
    try (var archives = Files.newDirectoryStream(Cli.ROOT.resolve("java/target"), "*.tar.gz")) {
      run("tar", "-xf", archives.iterator().next(), "-C", place);
    }
    run(home.resolve("bin/twoscale-warm-up"));
    assertThat(home.resolve("lib/classes.jsa")).isNotEmptyFile();
    run("chmod", "-R", "a-w", place);
    run("chmod", "a+rwx", scratch);
  }

  @AfterAll
  static void allowRemoval() {
    run("chmod", "-R", "u+w", scratch);
  }

  @Test
  void runsOnSeveralRanksForAUserWithoutAHome() throws IOException {
    Path link = Files.createSymbolicLink(scratch.resolve("twoscale"), home.resolve("bin/twoscale"));
    List<Object> command = new ArrayList<>();
    if (System.getProperty("user.name").equals("root")) {
      command.addAll(List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"));
    }
    command.addAll(
        List.of(
            "env",
            "HOME=/nonexistent",
            "LC_ALL=C",
            link,
            "solve",
            home.resolve("cases/plate.json")));
    command.addAll(List.of("--method", "ts", "--set", "refinement.levels=1", "-n", 3));
    run(command.toArray());
    assertThat(scratch.resolve("results/plate/summary.json"))
        .content()
        .containsPattern("\"converged\" ?: true")
        .containsPattern("\"ranks\" ?: 3");
  }

  @Test
  void holdsTheExamplesAndALicenceForEveryJarOfOthers() throws IOException {
    assertThat(home.resolve("examples/GrowingCrack.java")).isNotEmptyFile();
    String index = Files.readString(home.resolve("licences/README.md"));
    try (var jars = Files.newDirectoryStream(home.resolve("lib"), "*.jar")) {
      for (Path jar : jars) {
        assertThat(index).contains(jar.getFileName().toString().replaceAll("-\\d.*", ""));
      }
    }
    for (String text : List.of("Apache-2.0", "GPL-3", "LGPL-2.1", "OpenBLAS", "LAPACK", "three")) {
      assertThat(home.resolve("licences/" + text + ".txt")).isNotEmptyFile();
    }
  }

  @Test
  void usesItsOwnBlas() {
    assertThat(run(home.resolve("bin/twoscale"), "doctor").out())
        .contains(home.resolve("lib/native/libopenblas.so.0").toString());
  }

  /** As in another Maven project: no launcher, so the native libraries come out of the jars. */
  @Test
  void theJarsWorkAlone() {
    Path cache = scratch.resolve("cache");
    String classpath = home.resolve("lib/*").toString();
    for (String entry : System.getProperty("java.class.path").split(":", -1)) {
      classpath += entry.contains("openblas") ? ":" + entry : "";
    }
    Outcome doctor =
        run(
            "java",
            "-Dorg.bytedeco.javacpp.cachedir=" + cache,
            "-cp",
            classpath,
            Main.class.getName(),
            "doctor");
    assertThat(doctor.out()).contains("passed", cache.toString());
  }

  private static Outcome run(Object... command) {
    List<String> words = List.of(command).stream().map(Object::toString).toList();
    return Child.run(new ProcessBuilder(words).directory(scratch.toFile())).expect(0);
  }
}
