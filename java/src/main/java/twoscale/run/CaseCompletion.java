package twoscale.run;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.elasticity.RigidBodyCheck;
import twoscale.mesh.Numbers;
import twoscale.model.Case;
import twoscale.model.MeanStrain;
import twoscale.model.MeshRecipe;
import twoscale.model.MeshSource;
import twoscale.model.Support;
import twoscale.model.Tie;
import twoscale.run.memory.Admission;
import twoscale.run.memory.Amounts;
import twoscale.space.Space;
import twoscale.voxel.VoxelGrid;

/**
 * Works out what a case leaves unsaid: which of an image's voxels are its body, and what holds the
 * sample of a homogenization. Every method is collective.
 */
final class CaseCompletion {
  /** If so much of the solid is dropped, the user may have meant something else. */
  private static final double MUCH_DROPPED = 0.05;

  private final Environment environment;
  private Case definition;

  private CaseCompletion(Case definition, Environment environment) {
    this.definition = definition;
    this.environment = environment;
  }

  /** The case that is solved. It is the argument itself, without an image and a homogenization. */
  static Case of(Case given, Environment environment) {
    MeshSource source = given.mesh().source();
    MeanStrain strain = given.steps().get(0).problem().meanStrain();
    if (strain == null && !(source instanceof MeshSource.Voxelled)) {
      return given;
    }
    CaseCompletion sample = new CaseCompletion(given, environment);
    if (strain != null && !strain.periodic()) {
      sample.definition = AffineBorder.of(given, environment.progress());
    }
    boolean periodic = strain != null && strain.periodic();
    if (source instanceof MeshSource.Voxelled image) {
      sample.requireEven("an image");
      VoxelGrid solid =
          environment.timed(
              "refinement", () -> SolidVoxels.of(image.grid(), given.steps(), environment));
      if (periodic) {
        sample.repeat(solid);
      } else {
        sample.dropLoose(solid);
      }
    } else if (periodic && source instanceof MeshSource.Bricks box) {
      sample.requireEven("a periodic box");
      sample.repeat(VoxelGrid.ofBox(box.cells(), box.min(), box.max()));
    } else if (strain != null && periodic) {
      throw new InputException(
          strain.place()
              + ": \"periodic\" needs mesh.image or mesh.box, whose opposite sides match. Use \"affine\" on this mesh");
    }
    return sample.definition;
  }

  private void requireEven(String what) {
    MeshRecipe recipe = definition.mesh();
    if (recipe.accuracy().isPresent() || !recipe.isUniform()) {
      throw new InputException(
          (recipe.isUniform() ? "accuracy" : "refinement.region")
              + ": "
              + what
              + " can only be refined everywhere. Set \"order\": 2, or refinement.levels without a region");
    }
    List<Tie> ties = definition.steps().get(0).problem().ties();
    if (!ties.isEmpty()) {
      throw new InputException(
          ties.get(0).place()
              + ": "
              + what
              + " takes no \"ties\": voxels that touch are joined already");
    }
  }

  private void use(VoxelGrid grid) {
    definition = definition.withMesh(definition.mesh().withSource(new MeshSource.Voxelled(grid)));
  }

  /** The largest piece stays in any case, so that missing supports are named as on any mesh. */
  private void dropLoose(VoxelGrid grid) {
    VoxelGrid kept = grid;
    use(kept);
    // Dropping a piece may take the support from the edge of another.
    for (int before = Integer.MAX_VALUE;
        kept.pieces().count() > 1 && kept.pieces().count() < before; ) {
      before = kept.pieces().count();
      BitSet loose = loosePieces();
      loose.clear(kept.pieces().largest());
      if (!loose.isEmpty()) {
        int[] sets = kept.pieces().touching();
        kept = kept.keeping(piece -> !loose.get(piece));
        use(kept);
        before = touch(sets, loose) ? before : 0;
      }
    }
    noteDropped(grid, kept, "that nothing holds");
  }

  /** Whether any loose piece is in a set with one that is not. */
  private static boolean touch(int[] sets, BitSet loose) {
    BitSet withLoose = new BitSet();
    loose.stream().forEach(piece -> withLoose.set(sets[piece]));
    return IntStream.range(0, sets.length)
        .anyMatch(piece -> !loose.get(piece) && withLoose.get(sets[piece]));
  }

  private BitSet loosePieces() {
    Admission admission =
        Admission.toAssemble(environment.communicator().size(), environment.memory())
            .on(definition);
    Space space =
        Discretization.build(definition.mesh(), admission, environment.with(Progress.SILENT))
            .space();
    return environment.timed(
        "checks",
        () ->
            Mistakes.namingStep(
                definition.steps(),
                0,
                () -> RigidBodyCheck.loosePieces(space, definition.steps().get(0).problem())));
  }

  private void repeat(VoxelGrid solid) {
    VoxelGrid grid = solid.periodic();
    VoxelGrid kept = grid.keeping(piece -> !grid.pieces().repeats(piece).isEmpty());
    String place = Objects.requireNonNull(definition.steps().get(0).problem().meanStrain()).place();
    if (kept.solidCount() == 0) {
      throw new InputException(
          place
              + ": no piece of the solid runs from side to side and meets itself again, so the repeated image falls apart and has no stiffness. Use \"affine\" if the image is not periodic");
    }
    noteDropped(grid, kept, "that float in the void");
    use(kept);
    List<Support> pins = Pins.of(kept, place);
    definition = definition.withProblems(problem -> problem.withSupports(pins));
  }

  private void noteDropped(VoxelGrid all, VoxelGrid kept, String which) {
    long voxels = all.solidCount() - kept.solidCount();
    double share = (double) voxels / (double) all.solidCount();
    String text =
        String.format(
            Locale.ROOT,
            "dropped %s of the image's %s pieces, those %s: %s voxel(s), or %s%% of the solid",
            Amounts.count(all.pieces().count() - kept.pieces().count()),
            Amounts.count(all.pieces().count()),
            which,
            Amounts.count(voxels),
            Numbers.text(100 * share, 3));
    if (share > MUCH_DROPPED) {
      environment
          .progress()
          .warning(
              text + ". Only faces join voxels; check the materials' regions and the supports");
    } else if (voxels > 0) {
      environment.progress().notice(text);
    }
  }
}
