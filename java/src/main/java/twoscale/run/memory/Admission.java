package twoscale.run.memory;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import twoscale.ResourceException;
import twoscale.mesh.FineMesh;
import twoscale.model.Case;
import twoscale.model.Method;
import twoscale.model.Option;
import twoscale.model.SolverOptions;

/** Decides from its size alone whether a problem can run, and says what to change if not. */
public final class Admission {
  /** A node's key has 27 bits for its coarse cell. */
  private static final long MOST_COARSE_CELLS = 1L << 27;

  /**
   * The longest array for each node but the matrix's values: its cells' corners, or its averages on
   * a jump.
   */
  private static final int MOST_VALUES_PER_NODE = 24;

  private final @Nullable SolverOptions options;
  private final int steps;
  private final int ranks;
  private final MemoryBudget budget;
  private final CaseMemory traits;

  /** The rule for solving so many steps. */
  public static Admission toSolve(
      SolverOptions options, int steps, int ranks, MemoryBudget budget) {
    return new Admission(options, steps, ranks, budget, CaseMemory.PLAIN);
  }

  /** The rule for assembling the system and no more. */
  public static Admission toAssemble(int ranks, MemoryBudget budget) {
    return new Admission(null, 1, ranks, budget, CaseMemory.PLAIN);
  }

  private Admission(
      @Nullable SolverOptions options,
      int steps,
      int ranks,
      MemoryBudget budget,
      CaseMemory traits) {
    this.traits = traits;
    this.options = options;
    this.steps = steps;
    this.ranks = ranks;
    this.budget = budget;
  }

  /** The same rule for a case's mesh and materials. */
  public Admission on(Case definition) {
    return new Admission(options, steps, ranks, budget, CaseMemory.of(definition));
  }

  public MemoryEstimate estimate(ProblemSize size) {
    return options == null
        ? MemoryEstimate.withoutSolver(size, traits, ranks)
        : MemoryEstimate.of(size, traits, options, steps, ranks);
  }

  /** Whether the problem can run at another strength of auto. */
  public boolean admitsStrength(ProblemSize size, int strength) {
    SolverOptions stronger = Objects.requireNonNull(options).with(Option.STRENGTH, strength);
    return new Admission(stronger, steps, ranks, budget, traits).admits(size);
  }

  public boolean admits(ProblemSize size) {
    return obstacle(size).isEmpty();
  }

  /** Throws a {@link ResourceException} if the problem cannot run. */
  public void require(ProblemSize size) {
    Optional<String> refusal = refusal(size);
    if (refusal.isPresent()) {
      throw new ResourceException(refusal.get());
    }
  }

  /** Why the problem cannot run, with the estimate and what to change. */
  public Optional<String> refusal(ProblemSize size) {
    Optional<String> obstacle = obstacle(size);
    if (obstacle.isEmpty()) {
      return obstacle;
    }
    return Optional.of(
        "the case is too large: "
            + size.certainty().prefix()
            + Amounts.count(size.unknowns())
            + " unknowns in "
            + Amounts.count(size.fineCells())
            + " cells need an estimated "
            + Amounts.bytes(estimate(size).totalBytes())
            + " of memory"
            + (options == null ? "" : " with " + options.method().label())
            + obstacle.get()
            + ". To make it fit, "
            + String.join("; or ", remedies(size))
            + ".");
  }

  private Optional<String> obstacle(ProblemSize size) {
    MemoryEstimate estimate = estimate(size);
    if (estimate.bytesPerRank() > budget.bytesPerRank()) {
      String each = ranks > 1 ? " (" + Amounts.bytes(estimate.bytesPerRank()) + " a rank)" : "";
      return Optional.of(each + ", but " + budget.source());
    }
    if (hasTooManyCoarseCells(size)) {
      return Optional.of(
          ", and 32-bit indices allow " + Amounts.count(MOST_COARSE_CELLS) + " coarse cells");
    }
    if (size.levels() > FineMesh.mostLevels(size.order())) {
      return Optional.of(
          ", and refinement.levels can be " + FineMesh.mostLevels(size.order()) + " at most");
    }
    if (ranksForIndices(size) > ranks) {
      return Optional.of(", and one rank's share is beyond 32-bit indices");
    }
    if (estimate.heapBytesPerRank() > budget.heapBytes()) {
      return Optional.of(
          ", with "
              + Amounts.bytes(estimate.heapBytesPerRank())
              + " in each rank's Java heap, which is limited to "
              + Amounts.bytes(budget.heapBytes()));
    }
    return Optional.empty();
  }

  private boolean hasTooManyCoarseCells(ProblemSize size) {
    return !traits.voxels() && size.coarse().cells() > MOST_COARSE_CELLS;
  }

  private List<String> remedies(ProblemSize size) {
    MemoryEstimate estimate = estimate(size);
    List<String> remedies = new ArrayList<>();
    boolean fitsInMemory = estimate.bytesPerRank() <= budget.bytesPerRank();
    if (fitsInMemory && estimate.heapBytesPerRank() > budget.heapBytes()) {
      remedies.add("raise the heap's limit (TWOSCALE_HEAP, or -Xmx in your own program)");
    }
    SolverOptions auto = SolverOptions.of(Method.AUTO);
    if (options != null
        && options.method() != Method.AUTO
        && new Admission(auto, steps, ranks, budget, traits).admits(size)) {
      double bytes = MemoryEstimate.of(size, traits, auto, steps, ranks).totalBytes();
      remedies.add("use the method auto, which needs " + Amounts.bytes(bytes));
    }
    remedies.add(fewerLevels(size));
    if (size.certainty() == ProblemSize.Certainty.EXACT && size.levels() > 0) {
      remedies.add("refine only a part, with refinement.region");
    }
    if (hasTooManyCoarseCells(size) || estimate.leastBytesPerRank() > budget.bytesPerRank()) {
      if (size.coarse().cells() > 1_000_000 && !traits.voxels()) {
        remedies.add(
            "move splits from mesh.refine to refinement.levels, since every host holds"
                + " the coarse mesh");
      }
    } else if (ranksForIndices(size) > ranks) {
      remedies.add(
          "run on at least "
              + Amounts.count(ranksForIndices(size))
              + " ranks, for 32-bit indices, with that much memory between them");
    } else if (!fitsInMemory) {
      remedies.add("run on more hosts");
    }
    return remedies;
  }

  private String fewerLevels(ProblemSize size) {
    if (size.certainty() == ProblemSize.Certainty.EXACT) {
      for (int levels = Math.min(size.levels() - 1, FineMesh.mostLevels(size.order()));
          levels >= 0;
          levels--) {
        if (admits(ProblemSize.uniform(size.coarse(), levels, size.order()))) {
          return "lower refinement.levels to " + levels;
        }
      }
    } else if (admits(ProblemSize.atLeast(size.coarse(), 0, size.order()))) {
      return "lower refinement.levels, or narrow refinement.region";
    }
    return traits.voxels() ? "use fewer voxels" : "lower mesh.refine, or use a coarser mesh";
  }

  private long ranksForIndices(ProblemSize size) {
    double longest =
        Math.max(
            9 * size.entries() * traits.distinctShare().applyAsDouble(size),
            MOST_VALUES_PER_NODE * (double) size.fineNodes());
    return 1 + (long) (longest / Integer.MAX_VALUE);
  }
}
