package twoscale.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import twoscale.Progress;
import twoscale.bindings.MpiApi;
import twoscale.input.CaseFile;
import twoscale.linalg.Mumps;
import twoscale.model.Case;
import twoscale.model.Method;
import twoscale.parallel.Communicator;
import twoscale.run.Driver;
import twoscale.run.Environment;
import twoscale.run.Start;
import twoscale.testing.Cli;
import twoscale.testing.Ranks;

class LeakTest {
  /** The JVM's own use of malloc wanders by less than this. */
  private static final long NOISE_BYTES = 512 << 10;

  @Test
  void aHundredSolvesLeakNoMemory() {
    Ranks.run(1, LeakTest.class, "watchMemory");
  }

  static void watchMemory() {
    List<Case> cases = everyMethod();
    long[] bytes = new long[15];
    for (int round = 0; round < bytes.length; round++) {
      cases.forEach(LeakTest::solve);
      bytes[round] = MpiApi.allocatedBytes();
    }
    // The least of three readings leaves out what the JIT compiler holds for a moment.
    long early = Arrays.stream(bytes, 2, 5).min().orElseThrow();
    long late = Arrays.stream(bytes, 12, 15).min().orElseThrow();
    assertThat(late - early).as(Arrays.toString(bytes)).isLessThan(NOISE_BYTES);
  }

  @Test
  void solvesOnTwoRanksLeakNoHandles() {
    Ranks.run(2, LeakTest.class, "watchHandles");
  }

  static void watchHandles(Communicator world) {
    List<Case> cases = everyMethod();
    int firstFree = nextCommunicator(world);
    cases.forEach(LeakTest::solve);
    assertThat(nextCommunicator(world)).isEqualTo(firstFree);
    assertThat(Communicator.openCount()).isZero();
    assertThat(Mumps.openCount()).isZero();
  }

  private static List<Case> everyMethod() {
    List<Case> cases = new ArrayList<>();
    for (Method method : Method.values()) {
      List<String> overrides =
          List.of(
              "mesh={\"box\": {\"min\": [0, 0, 0], \"max\": [0.6, 0.5, 0.2], \"cells\": [2, 2, 1]}}",
              "refinement.levels=2",
              "solver.tolerance=1e-3",
              "solver.method=" + method.label());
      cases.add(CaseFile.read(Cli.ROOT.resolve("cases/plate.json"), overrides, Progress.SILENT));
    }
    return cases;
  }

  private static void solve(Case definition) {
    Environment place = Environment.open(OptionalInt.of(1), OptionalLong.empty(), Progress.SILENT);
    try (var threads = place.threads();
        Driver driver = Driver.forOneCase(place, System.nanoTime(), List.of())) {
      driver.run(definition, Start.COLD, step -> {});
      assertThat(driver.result().converged()).isTrue();
    }
  }

  /** MPI hands out its lowest free handle, which rises if a native library loses one. */
  private static int nextCommunicator(Communicator world) {
    try (Communicator next = world.split(0, 0)) {
      return next.handle();
    }
  }
}
