package twoscale.run.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import twoscale.mesh.MeshCounts;
import twoscale.model.Method;
import twoscale.model.SolverOptions;

class AdmissionTest {
  private static final MeshCounts PLATE = new MeshCounts(188, 922, 1330, 595);
  private static final long UNLIMITED = Long.MAX_VALUE;

  @Test
  void theLevelItAdvisesIsTheLastThatFits() {
    Admission admission = admission(Method.AUTO, 1, 8e9, UNLIMITED);
    String refusal = admission.refusal(ProblemSize.uniform(PLATE, 7, 1)).orElseThrow();
    assertThat(refusal).contains("627,350,211 unknowns", "1,247,805,440 cells", "the limit");
    Matcher advice = Pattern.compile("lower refinement.levels to (\\d)").matcher(refusal);
    assertThat(advice.find()).isTrue();
    int levels = Integer.parseInt(advice.group(1));
    assertThat(admission.admits(ProblemSize.uniform(PLATE, levels, 1))).isTrue();
    assertThat(admission.admits(ProblemSize.uniform(PLATE, levels + 1, 1))).isFalse();
  }

  @Test
  void advisesAutoWhereADirectSolveIsTooLarge() {
    assertThat(admission(Method.FR, 1, 4e9, UNLIMITED).refusal(ProblemSize.uniform(PLATE, 4, 1)))
        .hasValueSatisfying(refusal -> assertThat(refusal).contains("use the method auto"));
  }

  @Test
  void thirtyTwoBitIndicesLimitARankAndNotTheJob() {
    ProblemSize papersLargest = ProblemSize.uniform(PLATE.split(4), 3, 1);
    assertThat(admission(Method.AUTO, 2, 1e15, UNLIMITED).refusal(papersLargest))
        .hasValueSatisfying(refusal -> assertThat(refusal).contains("32-bit", "at least 8 ranks"));
    assertThat(admission(Method.AUTO, 2048, 4e9, UNLIMITED).admits(papersLargest)).isTrue();
  }

  @Test
  void moreRanksDoNotHelpWithACoarseMeshThatIsTooLarge() {
    ProblemSize unsplit = ProblemSize.uniform(PLATE.split(7), 0, 1);
    assertThat(admission(Method.AUTO, 2048, 4e9, UNLIMITED).refusal(unsplit).orElseThrow())
        .contains("move splits from mesh.refine")
        .doesNotContain("more hosts");
  }

  @Test
  void aSmallHeapIsNamedAsTheCause() {
    assertThat(
            admission(Method.AUTO, 1, 1e12, 100_000_000).refusal(ProblemSize.uniform(PLATE, 4, 1)))
        .hasValueSatisfying(refusal -> assertThat(refusal).contains("heap", "100 MB", "-Xmx"));
  }

  private static Admission admission(Method method, int ranks, double bytesPerRank, long heap) {
    return Admission.toSolve(
        SolverOptions.of(method), 1, ranks, new MemoryBudget(bytesPerRank, "the limit", heap));
  }
}
