package twoscale.bench.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import twoscale.mesh.Mesh;
import twoscale.mesh.Zone;
import twoscale.solver.paper.sequencing.PatchEntry;
import twoscale.solver.paper.sequencing.Schedule;
import twoscale.solver.paper.sequencing.Sequencer;
import twoscale.solver.paper.sequencing.Variant;

/** What follows from a partition of the coarse cells, with no need to run on that many ranks. */
final class PartitionFigures {
  private static final int BYTES_PER_NODE = 3 * Double.BYTES;

  private final Mesh coarse;
  private final Zone zone;
  private final int[] cellRanks;
  private final int parts;
  private final Map<Integer, PatchEntry> patches = new LinkedHashMap<>();
  private final List<List<PatchEntry>> patchesByRank;
  private final double[] bytesSent;

  PartitionFigures(Mesh coarse, Zone zone, int[] cellRanks, int parts) {
    this.coarse = coarse;
    this.zone = zone;
    this.cellRanks = cellRanks;
    this.parts = parts;
    patchesByRank = Stream.<List<PatchEntry>>generate(ArrayList::new).limit(parts).toList();
    bytesSent = new double[parts];
    for (int vertex = 0; vertex < coarse.vertexCount(); vertex++) {
      int[] cells = coarse.topology().cellsAround(vertex);
      int[] ranks = ranksOf(cells);
      if (zone.isEnriched(vertex)) {
        long weight = Arrays.stream(cells).mapToLong(zone::estimatedFineCells).sum();
        PatchEntry patch = new PatchEntry(vertex, weight, ranks);
        patches.put(vertex, patch);
        Arrays.stream(ranks).forEach(rank -> patchesByRank.get(rank).add(patch));
      }
      if (ranks.length > 1) {
        countMessages(new int[] {vertex}, cells);
      }
    }
  }

  /**
   * Adds the fine nodes inside a vertex, edge or face, then goes on to those that have it as their
   * first corners. Each rank sends a shared node's values to every other rank that holds it.
   */
  private void countMessages(int[] corners, int[] cells) {
    int[] ranks = ranksOf(cells);
    if (ranks.length < 2) {
      return;
    }
    long fewest = Arrays.stream(cells).mapToLong(zone::estimatedFineCells).min().orElseThrow();
    double pieces = Math.cbrt((double) fewest);
    double[] nodesInside = {1, pieces - 1, Math.max(0, (pieces - 1) * (pieces - 2) / 2)};
    for (int rank : ranks) {
      bytesSent[rank] += BYTES_PER_NODE * nodesInside[corners.length - 1] * (ranks.length - 1);
    }
    if (corners.length == 3) {
      return;
    }
    int last = corners[corners.length - 1];
    int[] next =
        Arrays.stream(cells)
            .flatMap(cell -> Arrays.stream(coarse.cells(), 4 * cell, 4 * cell + 4))
            .filter(vertex -> vertex > last)
            .distinct()
            .toArray();
    for (int vertex : next) {
      int[] longer = Arrays.copyOf(corners, corners.length + 1);
      longer[corners.length] = vertex;
      countMessages(longer, Arrays.stream(cells).filter(cell -> has(cell, vertex)).toArray());
    }
  }

  private boolean has(int cell, int vertex) {
    int[] cells = coarse.cells();
    int at = 4 * cell;
    return cells[at] == vertex
        || cells[at + 1] == vertex
        || cells[at + 2] == vertex
        || cells[at + 3] == vertex;
  }

  private int[] ranksOf(int[] cells) {
    return Arrays.stream(cells).map(cell -> cellRanks[cell]).sorted().distinct().toArray();
  }

  Map<String, Object> with(Variant variant) {
    double[] fineCells = new double[parts];
    for (int cell = 0; cell < cellRanks.length; cell++) {
      fineCells[cellRanks[cell]] += (double) zone.estimatedFineCells(cell);
    }
    List<Schedule> schedules = Sequencer.simulate(variant, patchesByRank);
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("variant", variant.name());
    figures.put("parts", parts);
    figures.put("imbalance", max(fineCells) / mean(fineCells));
    figures.put("exchangeBytes", Math.round(Arrays.stream(bytesSent).sum()));
    figures.put("exchangeBytesPerRankMax", Math.round(max(bytesSent)));
    figures.putAll(schedules.get(0).statistics());
    double[] finish = modelledFinish(schedules);
    double mean = mean(finish);
    double alone = (double) patches.values().stream().mapToLong(PatchEntry::weight).sum();
    double[] squares = Arrays.stream(finish).map(time -> (time - mean) * (time - mean)).toArray();
    figures.put("modelledCostMean", mean);
    figures.put("modelledCostDeviation", Math.sqrt(mean(squares)));
    figures.put("modelledCostMax", max(finish));
    figures.put("modelledPatchEfficiency", 100 * alone / (parts * max(finish)));
    return figures;
  }

  /**
   * When each rank is through its patches, if a patch starts as soon as all its ranks are free and
   * then holds them for a time equal to its weight. Messages are taken to cost nothing.
   */
  private double[] modelledFinish(List<Schedule> schedules) {
    double[] clock = new double[parts];
    for (int s = 0; s < schedules.get(0).sequences().length; s++) {
      for (int rank = 0; rank < parts; rank++) {
        advance(clock, rank, schedules.get(rank).sequences()[s]);
      }
    }
    for (int rank = 0; rank < parts; rank++) {
      for (int id : schedules.get(rank).remaining()) {
        advance(clock, rank, id);
      }
    }
    return clock;
  }

  private void advance(double[] clock, int rank, int id) {
    PatchEntry patch = patches.get(id);
    if (patch != null && patch.ranks()[0] == rank) {
      double start = Arrays.stream(patch.ranks()).mapToDouble(r -> clock[r]).max().orElseThrow();
      Arrays.stream(patch.ranks()).forEach(r -> clock[r] = start + (double) patch.weight());
    }
  }

  private static double max(double[] values) {
    return Arrays.stream(values).max().orElseThrow();
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }
}
