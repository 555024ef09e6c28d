package twoscale.space;

/**
 * How the area that a condition selects depends on the refinement.
 *
 * @param unrefined of the user's own faces whose vertices all satisfy it
 * @param selected of the fine faces that it selects
 * @param settled an estimate of what ever finer faces would select
 */
public record Drift(double unrefined, double selected, double settled) {}
