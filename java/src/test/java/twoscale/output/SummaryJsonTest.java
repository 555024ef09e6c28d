package twoscale.output;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class SummaryJsonTest {
  @Test
  void keepsTheDocumentedNamesAndEveryDigit() throws IOException {
    double value = 0.1 + 0.2;
    JsonNode summary = summary(1, value);

    assertThat(summary.fieldNames())
        .toIterable()
        .contains("version", "converged", "method", "ranks", "threads", "patches")
        .contains("peakMemoryBytes", "timings");
    assertThat(summary.get("converged").asBoolean()).isTrue();
    assertThat(summary.get("method").asText()).isEqualTo("auto");
    assertThat(summary.at("/dofs/fine").asLong()).isEqualTo(5_000_000_000L);
    assertThat(summary.at("/dofs/coarse").asLong()).isEqualTo(444);
    assertThat(summary.at("/effort/solve/slowest/bytes").asLong()).isEqualTo(5_000_000_000L);
    assertThat(summary.at("/effort/solve/mean/busySeconds").asDouble()).isEqualTo(0.5);
    JsonNode step = summary.at("/steps/0");
    assertThat(step.fieldNames())
        .toIterable()
        .contains("iterations", "residual", "residualHistory", "patchesFactorized")
        .contains("strainEnergy", "maxDisplacement", "maxVonMises", "estimatedError")
        .doesNotContain("energyError");
    assertThat(step.get("reactions").get(SampleRun.AWKWARD_NAME).get(0).asDouble())
        .isEqualTo(value);
    assertThat(step.get("probes").get(SampleRun.AWKWARD_NAME).get("stress")).hasSize(6);
    assertThat(step.at("/statistics/factorizations").isInt()).isTrue();
  }

  @Test
  void writesNullForNumbersThatJsonLacks() throws IOException {
    for (double value : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
      JsonNode step = summary(1, value).at("/steps/0");
      for (String path : List.of("/residual", "/residualHistory/2", "/statistics/share")) {
        assertThat(step.at(path).isNull()).as(path).isTrue();
      }
    }
  }

  @Test
  void anUnfinishedRunHasNotConverged() throws IOException {
    assertThat(summary(2, 1).get("converged").asBoolean()).isFalse();
  }

  private static JsonNode summary(int plannedSteps, double value) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    SummaryJson.write(
        SampleRun.runResult(plannedSteps, List.of(SampleRun.stepResult(0, value))), out);
    return new ObjectMapper().readTree(out.toByteArray());
  }
}
