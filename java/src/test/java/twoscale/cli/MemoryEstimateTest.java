package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import twoscale.testing.Cli;

/** The estimate against the peak that Linux reports for a real process. */
class MemoryEstimateTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "order=1 mesh.refine=0 refinement.levels=3",
        "order=2 mesh.refine=0 refinement.levels=2",
        "solver.strength=1",
        "solver.strength=2",
        "solver.strength=3",
        "solver.strength=4 refinement.levels=1"
      })
  void autoPeaksNearItsEstimate(String settings, @TempDir Path folder) throws IOException {
    List<Object> line = new ArrayList<>(List.of("solve", "cases/crack.json", "-o", folder));
    for (String setting : settings.split(" ", -1)) {
      line.addAll(List.of("--set", setting));
    }
    Cli.run(line.toArray()).expect(0);
    JsonNode summary = Console.summary(folder);
    double peak = summary.get("peakMemoryBytes").asDouble();
    assertThat(summary.get("estimatedMemoryBytes").asDouble() / peak).isBetween(0.8, 1.2);
  }
}
