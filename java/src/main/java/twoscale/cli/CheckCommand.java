package twoscale.cli;

import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import twoscale.InputException;
import twoscale.mesh.Numbers;
import twoscale.model.AccuracyGoal;
import twoscale.model.Case;
import twoscale.model.MeshSource;
import twoscale.model.Region;
import twoscale.run.CaseCheck;
import twoscale.run.memory.Amounts;
import twoscale.run.memory.MemoryEstimate;
import twoscale.run.memory.ProblemSize;
import twoscale.solver.paper.cost.SplitAdvice;

/** {@code twoscale check}: everything short of a solve. */
@Command(
    name = "check",
    description = "Validate a case, and print its sizes and a memory estimate.",
    sortOptions = false)
final class CheckCommand implements Callable<Integer> {
  @Mixin private CaseOptions options = new CaseOptions();

  @Option(
      names = "--for-ranks",
      paramLabel = "N",
      description = "Estimate the memory for a job of so many ranks elsewhere.")
  private @Nullable Integer forRanks;

  @Override
  public Integer call() {
    if (forRanks != null && forRanks < 1) {
      throw new InputException("--for-ranks: the number must be 1 or more, not " + forRanks);
    }
    return options.run(this::run);
  }

  private int run(CaseOptions.Opened job) {
    int ranks = forRanks == null ? job.environment().communicator().size() : forRanks;
    CaseCheck check = CaseCheck.of(job.definition(), ranks, job.environment());
    if (job.isFirstRank()) {
      System.out.print(Terminal.plain(describe(job.definition(), check)));
    }
    return Exit.SUCCESS;
  }

  private String describe(Case definition, CaseCheck check) {
    ProblemSize size = check.size();
    StringBuilder text = new StringBuilder();
    text.append(definition.name())
        .append(": no mistakes found in ")
        .append(ClosingTable.counted(definition.steps().size(), "step"));
    if (check.checkedCells() != size.fineCells()) {
      text.append(", on a coarser mesh of " + Amounts.count(check.checkedCells()) + " cells");
    }
    if (!check.warnings().isEmpty()) {
      text.append(", but " + ClosingTable.counted(check.warnings().size(), "warning"));
    }
    text.append("\n\n");
    row(text, "coarse mesh", mesh(size.coarse().vertices(), size.coarse().cells()));
    row(text, "fine mesh", size.certainty().prefix() + mesh(size.fineNodes(), size.fineCells()));
    row(text, "order", size.order() == 1 ? "1, linear cells" : "2, quadratic cells");
    row(text, "unknowns", unknowns(check));
    row(text, "memory estimate", memory(definition, check.estimate()));
    if (forRanks == null) {
      row(text, "fits here", check.refusal().map(why -> "no, " + why).orElse("yes"));
    }
    boolean uniform = definition.mesh().regions().get(0) instanceof Region.Everywhere;
    Optional<AccuracyGoal> goal = definition.mesh().accuracy();
    if (goal.isPresent()) {
      row(text, "accuracy", accuracy(goal.get()));
    } else if (uniform
        && !(definition.mesh().source() instanceof MeshSource.Voxelled)
        && size.fineCells() < Long.MAX_VALUE) {
      long cells = definition.mesh().source().counts().cells();
      row(
          text,
          "advice",
          SplitAdvice.of(cells, definition.mesh().refine(), definition.mesh().levels()).message());
    }
    text.append(ClosingTable.selections(check.selections(), definition.steps().size()));
    return text.append(ClosingTable.warnings(check.warnings())).toString();
  }

  private static String accuracy(AccuracyGoal goal) {
    return Numbers.text(100 * goal.error())
        + "%. The figures above are the first mesh's; it is refined "
        + (goal.maxUnknowns() == AccuracyGoal.UNLIMITED
            ? "as far as memory allows"
            : "up to " + Amounts.count(goal.maxUnknowns()) + " unknowns");
  }

  private static String mesh(long nodes, long cells) {
    return Amounts.count(nodes) + " nodes, " + Amounts.count(cells) + " cells";
  }

  private static String unknowns(CaseCheck check) {
    ProblemSize size = check.size();
    if (check.freeUnknowns().isEmpty()) {
      return size.certainty().prefix()
          + Amounts.count(size.unknowns())
          + ", supported ones included";
    }
    boolean counted = check.checkedCells() == size.fineCells();
    return Amounts.count(check.freeUnknowns().getAsLong())
        + (counted ? " free" : " free (the supports' share is extrapolated)");
  }

  private static String memory(Case definition, MemoryEstimate estimate) {
    String each =
        estimate.ranks() > 1 ? ", " + Amounts.bytes(estimate.bytesPerRank()) + " for each" : "";
    return Amounts.bytes(estimate.totalBytes())
        + " with "
        + definition.solver().method().label()
        + " on "
        + ClosingTable.counted(estimate.ranks(), "rank")
        + each;
  }

  private static void row(StringBuilder text, String label, String value) {
    text.append("  ").append(label).append(" ".repeat(17 - label.length())).append(value);
    text.append('\n');
  }
}
