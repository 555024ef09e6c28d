package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.testing.Cli;

/** A pipe whose wall is a twelfth as thick as its cells are long, so half of them are inverted. */
class ThinPipeTest {
  @Test
  void quadraticCellsGiveLamesDisplacement(@TempDir Path folder) throws IOException {
    Path mesh = Cli.ROOT.resolve("java/src/test/resources/twoscale/release/pipe.msh");
    Files.copy(mesh, folder.resolve("pipe.msh"));
    Path file =
        Files.writeString(
            folder.resolve("pipe.json"),
            """
            {"mesh": {"file": "pipe.msh"}, "order": 2,
             "materials": [{"young": 210000, "poisson": 0}],
             "supports": [{"region": {"where": "x < 1e-6"}, "displacement": [0, null, null]},
                          {"region": {"where": "y < 1e-6"}, "displacement": [null, 0, null]},
                          {"region": {"where": "z < 1e-6"}, "displacement": [null, null, 0]}],
             "loads": [{"region": "in", "pressure": 1}],
             "probes": {"bore": [19, 0, 20]}, "output": {"fields": false}}
            """);
    double exact = 19.0 / 210000 * (20 * 20 + 19 * 19) / (20 * 20 - 19 * 19);
    for (int levels = 0; levels <= 2; levels++) {
      Path results = folder.resolve("levels" + levels);
      String setting = "refinement.levels=" + levels;
      assertThat(Console.run("solve", file, "--set", setting, "-o", results).expect(0).err())
          .contains("53 inverted", "stays on the geometry");
      assertThat(Console.summary(results).at("/steps/0/probes/bore/displacement/0").asDouble())
          .isCloseTo(exact, withinPercentage(3));
    }
  }
}
