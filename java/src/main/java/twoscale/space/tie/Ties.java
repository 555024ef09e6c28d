package twoscale.space.tie;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.mesh.Bodies;
import twoscale.mesh.Numbers;
import twoscale.mesh.Tripod;
import twoscale.model.Tie;
import twoscale.space.Space;
import twoscale.space.tie.Pairing.Seam;
import twoscale.space.tie.TieBond.Grip;
import twoscale.space.tie.TieNodes.TieNode;

/**
 * Works out all ties. Every rank holds their faces and does the same work, so nothing depends on
 * the partition.
 */
public final class Ties {
  private final Space space;
  private final List<Tie> ties;
  private final Bodies bodies;
  private final TieSurfaces surfaces;
  private final List<Overlap> joined = new ArrayList<>();
  private int openings;

  /**
   * Gathers the faces. Collective.
   *
   * @param describe tells of one of this rank's nodes
   */
  public Ties(Space space, List<Tie> ties, IntFunction<TieNode> describe) {
    this.space = space;
    this.ties = ties;
    bodies = space.coarse().original().bodies();
    surfaces = new TieSurfaces(space, bodies, ties, describe);
  }

  public TieNodes nodes() {
    return surfaces.nodes();
  }

  /**
   * Makes the {@link #nodes} follow each other.
   *
   * @param firstOpening the source for the opening numbered 0; the others come after it
   */
  public List<TieBond> join(int firstOpening) {
    List<TieBond> bonds = new ArrayList<>();
    for (int index = 0; index < ties.size(); index++) {
      Tie tie = ties.get(index);
      Pairing pairing = new Pairing(tie, surfaces.faces(index), nodes(), space.threads());
      List<List<Overlap>> pairs = pairing.byBodies();
      if (tie.first() == null) {
        for (List<Overlap> pair : pairs) {
          bonds.add(bond(tie, pairing, List.of(pair), firstOpening));
        }
      } else if (pairs.isEmpty()) {
        throw apart(tie, pairing.leastGap());
      } else {
        bonds.add(bond(tie, pairing, pairs, firstOpening));
      }
    }
    return bonds;
  }

  /**
   * After {@link #join}, a place where the ties do not pass a uniform stress, or null. That can
   * happen only where one has left another too few nodes.
   */
  public double @Nullable [] inexactPlace() {
    return openings > 1 ? PatchTest.worstPlace(nodes(), joined) : null;
  }

  private TieBond bond(Tie tie, Pairing pairing, List<List<Overlap>> pairs, int firstOpening) {
    List<Grip> grips = new ArrayList<>();
    double[] area = {0};
    double gap = 0;
    for (List<Overlap> pair : pairs) {
      for (Seam seam : pairing.seams(pair)) {
        Set<TieFace> stuck = new HashSet<>();
        grip(tie, seam, firstOpening, stuck, grips);
        grip(tie, seam.turnedOn(stuck), firstOpening, null, grips);
      }
      joined.addAll(pair);
      for (Overlap overlap : pair) {
        overlap.integrate((place, part) -> area[0] += part);
        gap = Math.max(gap, overlap.largestGap());
      }
    }
    String first = labels(grips, Grip::firstBody);
    String second = labels(grips, Grip::secondBody);
    String name = tie.first() == null ? first + " / " + second : tie.name();
    return new TieBond(name, first, second, area[0], gap, grips);
  }

  /**
   * Ties a seam.
   *
   * @param stuck takes the faces that cannot follow; null if the other side has been tried already
   */
  private void grip(
      Tie tie, Seam seam, int firstOpening, @Nullable Set<TieFace> stuck, List<Grip> grips) {
    if (seam.overlaps().isEmpty()) {
      return;
    }
    List<double[]> tied = new ArrayList<>();
    for (List<CoveredFace> sheet : CoveredFace.sheets(seam.overlaps())) {
      if (sheet.stream().anyMatch(face -> face.share > Mortar.SPECK)) {
        tied.addAll(Mortar.tie(sheet, nodes(), firstOpening + openings, tie.place(), stuck));
      }
    }
    int follower = seam.overlaps().get(0).face().backing.body();
    int leader = seam.overlaps().get(0).opposite().backing.body();
    grips.add(
        new Grip(
            seam.firstFollows() ? follower : leader,
            seam.firstFollows() ? leader : follower,
            seam.firstFollows(),
            openings++,
            tied.isEmpty() ? List.of() : Tripod.of(tied).feet()));
  }

  private String labels(List<Grip> grips, ToIntFunction<Grip> body) {
    return grips.stream()
        .mapToInt(body)
        .distinct()
        .mapToObj(bodies::label)
        .collect(Collectors.joining(", "));
  }

  private static InputException apart(Tie tie, double gap) {
    return new InputException(
        tie.place()
            + ": nothing is tied: "
            + (Double.isFinite(gap)
                ? "the two regions face each other, but are at least "
                    + Numbers.text(gap, 3)
                    + " apart. Give a larger \"gap\" to tie them across that"
                : "no face of one region lies opposite a face of the other. Check what they select"));
  }
}
