package twoscale.analysis;

/**
 * One solve on the way to an accuracy.
 *
 * @param seconds for building its mesh, assembling, solving and estimating
 */
public record RefinementRound(long unknowns, double estimatedError, double seconds) {}
