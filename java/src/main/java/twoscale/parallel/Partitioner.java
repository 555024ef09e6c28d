package twoscale.parallel;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import twoscale.ResourceException;
import twoscale.bindings.ParMetisApi;

/** Splits a graph into parts of equal weight with few edges between them, through ParMETIS. */
public final class Partitioner {
  private static final float IMBALANCE = 1.03f;
  private static final int METIS_OK = 1;
  private static final int METIS_ERROR_MEMORY = -3;

  /** The libraries add up weights in 32 bits, with some room to spare. */
  private static final double MAX_TOTAL_WEIGHT = 1 << 28;

  /** With fewer vertices than this on a rank, sharing the work costs more than it saves. */
  private static final int MIN_VERTICES_PER_RANK = 500;

  /** The second weight's shares of a combined one, tried until the first weight is balanced. */
  private static final double[] SECOND_SHARES = {0.5, 0.2, 0.05, 0};

  /** The first weight is balanced if no part has more than this times the mean. */
  private static final double ACCEPTED_IMBALANCE = 1.1;

  private Partitioner() {}

  /** The library behind the ParMETIS API, and its version. */
  public static String library() {
    Mpi.await();
    return (ParMetisApi.parmetisIsScotch() ? "PT-Scotch " : "ParMETIS ")
        + ParMetisApi.parmetisVersion();
  }

  /**
   * Collective. The part of each vertex, the same on every rank and in every run. All ranks pass
   * the same graph, and each asks for the neighbours of its share. With fewer vertices than parts,
   * the last parts stay empty.
   *
   * @param secondWeight balanced as well: by ParMETIS as a second constraint, and by PT-Scotch,
   *     which has none, as up to half of a combined weight, as far as the first stays balanced
   */
  public static int[] partition(
      Communicator c,
      IntFunction<int[]> neighbours,
      int[] weight,
      int @Nullable [] secondWeight,
      int parts) {
    int vertices = weight.length;
    if (parts == 1
        || vertices <= parts
        || IntStream.range(0, vertices).allMatch(vertex -> neighbours.apply(vertex).length == 0)) {
      // ParMETIS refuses a graph without edges, and there is no cut to make small.
      return IntStream.range(0, vertices).map(vertex -> vertex % parts).toArray();
    }
    if (secondWeight == null || !ParMetisApi.parmetisIsScotch()) {
      return partitionOnce(c, vertices, neighbours, weights(weight, secondWeight), parts);
    }
    double accepted =
        Math.max(ACCEPTED_IMBALANCE * total(weight) / parts, Arrays.stream(weight).max().orElse(0));
    int[] part = new int[0];
    long least = Long.MAX_VALUE;
    for (int i = 0; i < SECOND_SHARES.length && (double) least > accepted; i++) {
      int[] merged = combined(weight, secondWeight, SECOND_SHARES[i]);
      int[] candidate = partitionOnce(c, vertices, neighbours, merged, parts);
      long largest = largestLoad(candidate, weight, parts);
      if (largest < least) {
        least = largest;
        part = candidate;
      }
    }
    return part;
  }

  private static long largestLoad(int[] part, int[] weight, int parts) {
    long[] loads = new long[parts];
    for (int vertex = 0; vertex < part.length; vertex++) {
      loads[part[vertex]] += weight[vertex];
    }
    return Arrays.stream(loads).max().orElseThrow();
  }

  private static int[] partitionOnce(
      Communicator c, int vertices, IntFunction<int[]> neighbours, int[] weights, int parts) {

    int workers = Math.min(c.size(), Math.max(1, vertices / MIN_VERTICES_PER_RANK));
    int[] distribution = new int[workers + 1];
    Arrays.setAll(distribution, rank -> (int) ((long) vertices * rank / workers));
    int[] mine;
    try (Communicator team = c.split(c.rank() < workers ? 0 : 1, c.rank())) {
      mine =
          c.collectively(
              () ->
                  c.rank() < workers
                      ? partitionSlice(team, distribution, neighbours, weights, parts)
                      : new int[0]);
    }
    int[][] slices = c.allGather(mine);
    int[] part = new int[vertices];
    for (int rank = 0; rank < workers; rank++) {
      System.arraycopy(slices[rank], 0, part, distribution[rank], slices[rank].length);
    }
    return part;
  }

  private static int[] partitionSlice(
      Communicator team,
      int[] distribution,
      IntFunction<int[]> neighbours,
      int[] weights,
      int parts) {
    int first = distribution[team.rank()];
    int end = distribution[team.rank() + 1];
    int perVertex = weights.length / distribution[team.size()];
    int[] localStart = new int[end - first + 1];
    for (int vertex = first; vertex < end; vertex++) {
      localStart[vertex - first + 1] = localStart[vertex - first] + neighbours.apply(vertex).length;
    }
    int[] adjacent = new int[localStart[end - first]];
    for (int vertex = first; vertex < end; vertex++) {
      int[] some = neighbours.apply(vertex);
      System.arraycopy(some, 0, adjacent, localStart[vertex - first], some.length);
    }
    int[] part = new int[end - first];
    HostCopy.releasePages();
    int status =
        ParMetisApi.parmetisPartKway(
            team.handle(),
            distribution,
            localStart,
            adjacent,
            Arrays.copyOfRange(weights, first * perVertex, end * perVertex),
            perVertex,
            parts,
            IMBALANCE,
            part);
    if (status == METIS_ERROR_MEMORY) {
      throw new ResourceException(
          library() + " ran out of memory; use a smaller coarse mesh and more levels");
    }
    if (status != METIS_OK) {
      throw new IllegalStateException(
          library() + " could not partition the mesh: status " + status);
    }
    return part;
  }

  /** One weight for each vertex, or two side by side, scaled into the libraries' range. */
  static int[] weights(int[] first, int @Nullable [] second) {
    double firstTotal = Math.max(1, total(first));
    double scale = Math.min(1, MAX_TOTAL_WEIGHT / firstTotal);
    int[] result = new int[first.length];
    if (second == null || total(second) == 0) {
      Arrays.setAll(result, v -> (int) Math.max(1, first[v] * scale));
      return result;
    }
    double common = commonTotal(first.length);
    double firstScale = common / firstTotal;
    double secondScale = common / total(second);
    int[] pairs = new int[2 * first.length];
    for (int v = 0; v < first.length; v++) {
      pairs[2 * v] = (int) Math.max(1, first[v] * firstScale);
      pairs[2 * v + 1] = (int) Math.ceil(second[v] * secondScale);
    }
    return pairs;
  }

  /** One weight for each vertex, of whose total the second makes up the given share. */
  static int[] combined(int[] first, int[] second, double share) {
    double both = 2 * commonTotal(first.length);
    double firstScale = (1 - share) * both / Math.max(1, total(first));
    double secondScale = share * both / Math.max(1, total(second));
    int[] result = new int[first.length];
    Arrays.setAll(result, v -> (int) Math.max(1, first[v] * firstScale + second[v] * secondScale));
    return result;
  }

  /** What each of two weights is scaled to: large enough that rounding does not matter. */
  private static double commonTotal(int vertices) {
    return Math.min(MAX_TOTAL_WEIGHT / 2, 1000.0 * vertices);
  }

  private static double total(int[] weights) {
    long total = 0;
    for (int weight : weights) {
      total += weight;
    }
    return (double) total;
  }
}
