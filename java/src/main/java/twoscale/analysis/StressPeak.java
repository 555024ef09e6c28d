package twoscale.analysis;

/**
 * A hot spot: a separate peak of the von Mises stress.
 *
 * @param status {@code "converged"} if its value has settled, {@code "singular"} if that grows
 *     without bound, and {@code "unresolved"} if the mesh is too coarse to tell
 */
public record StressPeak(double x, double y, double z, double vonMises, String status) {}
