package twoscale.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.mesh.Element;

/** This rank's share of what the region of a support or a load selects on the fine mesh. */
public final class FineSelection {
  private final int dimension;
  private final int[] simplices;
  private final BitSet points;
  private int[] unsplitEdges = new int[0];
  private @Nullable VolumeRegion cells;

  FineSelection(int dimension, int[] simplices, BitSet points) {
    this.dimension = dimension;
    this.simplices = simplices;
    this.points = points;
  }

  /**
   * The points of all, and each once the simplices of the highest dimension. Only the first may
   * have unsplit edges, and its cells include any other's.
   */
  static FineSelection union(List<FineSelection> all, int order) {
    int dimension = all.stream().mapToInt(FineSelection::dimension).max().orElseThrow();
    int size = new Element(dimension + 1, order).size();
    BitSet points = new BitSet();
    Set<List<Integer>> seen = new HashSet<>();
    IntStream.Builder simplices = IntStream.builder();
    for (FineSelection part : all) {
      points.or(part.points);
      for (int at = 0; part.dimension == dimension && at < part.simplices.length; at += size) {
        if (seen.add(Arrays.stream(part.simplices, at, at + size).sorted().boxed().toList())) {
          Arrays.stream(part.simplices, at, at + size).forEach(simplices);
        }
      }
    }
    FineSelection union = new FineSelection(dimension, simplices.build().toArray(), points);
    union.cells =
        all.stream().map(part -> part.cells).filter(Objects::nonNull).findFirst().orElse(null);
    return union.withUnsplitEdges(all.get(0).unsplitEdges);
  }

  FineSelection withUnsplitEdges(int[] ends) {
    unsplitEdges = ends;
    return this;
  }

  FineSelection withCells(VolumeRegion region) {
    cells = region;
    return this;
  }

  /** 2 for faces, 1 for edges, 0 for points and 3 for {@link #cells}. The same on every rank. */
  public int dimension() {
    return dimension;
  }

  /**
   * The faces, edges or points, each as the points of an {@link Element} of the space's order, and
   * each on one rank only. Faces on the boundary face outward.
   */
  public int[] simplices() {
    return simplices;
  }

  /** The cells, in dimension 3. */
  public @Nullable VolumeRegion cells() {
    return cells;
  }

  /** Both ends of each edge whose midside node is in the region, but is no point of the space. */
  public int[] unsplitEdges() {
    return unsplitEdges;
  }

  /**
   * A copy of the points in the region, as far as this rank's own cells tell. A node set may add
   * some that lie on none of the simplices.
   */
  public BitSet points() {
    return (BitSet) points.clone();
  }

  /** Those of this rank's nodes that any rank finds in the region. Collective. */
  BitSet nodesOnAnyRank(Space space) {
    BitSet nodes = points.get(0, space.nodeCount());
    if (space.communicator().size() > 1) {
      boolean[] flags = new boolean[space.nodeCount()];
      nodes.stream().forEach(node -> flags[node] = true);
      space.shared().any(flags);
      for (int node : space.shared().sharedNodes()) {
        nodes.set(node, flags[node]);
      }
    }
    return nodes;
  }

  /** Refuses anything but faces, in the name of what needs them. */
  void requireFaces(String place, String user) {
    if (dimension != 2) {
      String found = dimension == 3 ? "cells" : dimension == 1 ? "edges" : "points";
      throw new InputException(
          place + ": " + user + " needs faces, but the region selects " + found);
    }
  }
}
