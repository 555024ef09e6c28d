package twoscale.solver.paper.patch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import twoscale.Progress;
import twoscale.linalg.Mumps;
import twoscale.model.Method;
import twoscale.model.SolverOptions;
import twoscale.parallel.Communicator;
import twoscale.solver.Problems;
import twoscale.solver.Rig;
import twoscale.space.Space;

/** The checks that take a communicator also run on several ranks, from SolversTest. */
public class PatchProblemsTest {
  @Test
  void onOneRank() {
    responsesBalanceTheResidual(Communicator.world());
  }

  /** In every scheme, the whole matrix times a patch's response is the residual on its nodes. */
  public static void responsesBalanceTheResidual(Communicator ranks) {
    try (Rig rig = Problems.locallyRefined(ranks)) {
      for (String variant : List.of("V0", "V1", "V2")) {
        Map<String, Number> statistics =
            check(
                rig, Map.of("patchScheme", "distributed", "sequencing", variant), Progress.SILENT);
        assertThat(statistics).containsEntry("gatheredPatches", 0L);
        assertThat(statistics.get("sequences").intValue() > 0).isEqualTo(ranks.size() > 1);
      }
      assertThat(check(rig, Map.of("patchScheme", "owner"), Progress.SILENT))
          .containsEntry("distributedPatches", 0L);
      assertThat(
              check(
                  rig,
                  Rig.options(Method.TS, Map.of("patchPrecision", "mixed")),
                  Progress.SILENT,
                  1e-5))
          .containsEntry("distributedPatches", 0L);
    }
  }

  /** Needs several ranks. */
  public static void patchesBeyondTheLimitGetAnOwner(Communicator ranks) {
    List<String> notices = new ArrayList<>();
    Progress progress =
        new Progress() {
          @Override
          public void notice(String message) {
            notices.add(message);
          }
        };
    try (Rig rig = Problems.locallyRefined(ranks)) {
      Map<String, Number> statistics =
          check(rig, Map.of("patchScheme", "distributed", "maxDistributedPatches", 3), progress);
      assertThat(statistics).containsEntry("distributedPatchesPerRankMax", 3L);
      assertThat(statistics.get("gatheredPatches").longValue()).isPositive();
      assertThat(notices).singleElement().asString().contains("maxDistributedPatches");
    }
  }

  private static Map<String, Number> check(Rig rig, Map<String, Object> values, Progress progress) {
    Map<String, Object> inDoubles = new HashMap<>(values);
    inDoubles.put("patchPrecision", "double");
    return check(rig, Rig.options(Method.TS, inDoubles), progress, 1e-11);
  }

  private static Map<String, Number> check(
      Rig rig, SolverOptions options, Progress progress, double tolerance) {
    Space space = rig.system().space();
    HatFunctions hats = new HatFunctions(space);
    double[] residual = rig.random(3);
    double[] responses = new double[3 * hats.entryCount()];
    int instances = Mumps.openCount();
    Map<String, Number> statistics;
    try (PatchProblems patches = new PatchProblems(rig.system(), hats, options, progress)) {
      assertThat(patches.factorizeChanged()).isEqualTo(patches.count());
      patches.solve(residual, responses);
      statistics = patches.statistics();
    }
    assertThat(Mumps.openCount()).isEqualTo(instances);
    for (int vertex = 0; vertex < space.coarse().vertexCount(); vertex++) {
      if (space.zone().isEnriched(vertex)) {
        checkPatch(rig, hats, hats.ofVertex(vertex), responses, residual, tolerance);
      }
    }
    return statistics;
  }

  private static void checkPatch(
      Rig rig,
      HatFunctions hats,
      int hat,
      double[] responses,
      double[] residual,
      double tolerance) {
    int[] nodes = hat < 0 ? new int[0] : hats.nodesOf(hat);
    double[] field = rig.zero();
    for (int node : nodes) {
      System.arraycopy(responses, 3 * hats.entry(hat, node), field, 3 * node, 3);
    }
    double[] forces = rig.zero();
    rig.system().matrix().multiply(field, forces);
    for (int node : nodes) {
      for (int i = 3 * node; i < 3 * node + 3; i++) {
        assertThat(forces[i]).isCloseTo(residual[i], within(tolerance));
      }
    }
  }
}
