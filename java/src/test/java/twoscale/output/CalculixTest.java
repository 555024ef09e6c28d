package twoscale.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.testing.Cli;

/** CalculiX gets only our fine mesh, and applies the same supports and loads in its own way. */
class CalculixTest {
  private static final String CASE =
      """
      {
        "mesh": {"file": "nafems-le10.msh"},
        "refinement": {"levels": 1},
        "materials": [
          {"young": 210000, "poisson": 0.3},
          {"region": {"where": "z > 0"}, "young": 70000, "poisson": 0.33}
        ],
        "supports": [
          {"region": "y=0", "displacement": [0, 0, 0]},
          {"region": "x=0", "displacement": [0.05, null, null]}
        ],
        "loads": [{"region": "top", "pressure": 1}, {"bodyForce": [0, 0.001, 0]}],
        "solver": {"tolerance": 1e-11}
      }
      """;

  private static final String STRAIGHT =
      "mesh={\"box\": {\"min\": [0, 0, -300], \"max\": [900, 600, 300], \"cells\": [4, 3, 2]}}";

  @TempDir Path folder;

  @Test
  void linearCellsAgreeToTheDigitsThatCalculixPrints() throws IOException {
    solve();
    assertThat(Python.run("compare_calculix.py", folder))
        .contains("displacement:", "stress:", "energy:");
  }

  @Test
  void straightQuadraticCellsDoToo() throws IOException {
    solve(
        "order=2",
        STRAIGHT,
        "supports.0.region=ymin",
        "supports.1.region={\"where\": \"x < 1e-6 && y > 399\"}",
        "loads.0.region=zmax");
    assertThat(Python.run("compare_calculix.py", folder))
        .contains("displacement:", "stress:", "energy:");
  }

  /** CalculiX integrates a curved cell with four points, and we with fourteen. */
  @Test
  void curvedQuadraticCellsAgreeToAThousandth() throws IOException {
    solve("order=2", "refinement.levels=0");
    assertThat(Python.run("compare_calculix.py", folder, 1e-3))
        .contains("displacement:", "energy:");
  }

  private void solve(String... overrides) throws IOException {
    Files.copy(Cli.ROOT.resolve("cases/nafems-le10.msh"), folder.resolve("nafems-le10.msh"));
    Path file = Files.writeString(folder.resolve("peer.json"), CASE);
    List<Object> line = new ArrayList<>(List.of("solve", file, "-o", folder, "-n", 2));
    for (String override : overrides) {
      line.addAll(List.of("--set", override));
    }
    Cli.run(line.toArray()).expect(0);
  }
}
