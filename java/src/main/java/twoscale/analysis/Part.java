package twoscale.analysis;

import java.util.List;
import java.util.Objects;
import twoscale.model.Region;

/** A part of the body or of its boundary. It selects what a case file's region does. */
public final class Part {
  private final Region region;

  /** A test of position. Several threads may call it at once. */
  @FunctionalInterface
  public interface Condition {
    boolean holdsAt(double x, double y, double z);
  }

  Part(Region region) {
    this.region = region;
  }

  /** The whole body. */
  public static Part everywhere() {
    return new Part(new Region.Everywhere());
  }

  /** A group of the mesh, by name. */
  public static Part group(String name) {
    return new Part(new Region.Named(Objects.requireNonNull(name, "name")));
  }

  /** A group of the mesh, by number. */
  public static Part group(int number) {
    return new Part(new Region.Numbered(number));
  }

  /**
   * Where a condition holds: at a cell's centroid for materials and body forces, and at all the
   * corners of a boundary face for supports and surface loads. A curved face of the mesh is
   * selected whole if its vertices satisfy the condition and the nodes between them miss it only
   * because they lie off the true surface.
   */
  public static Part where(Condition condition) {
    Objects.requireNonNull(condition, "condition");
    return new Part(new Region.Where((x, y, z) -> condition.holdsAt(x, y, z) ? 1 : 0));
  }

  /** A vertex of the mesh. */
  public static Part point(double x, double y, double z) {
    return new Part(new Region.Point(x, y, z));
  }

  /** The whole smooth face of the boundary that is nearest to a position. */
  public static Part face(double x, double y, double z) {
    return new Part(new Region.FaceNear(x, y, z));
  }

  /** All that this part and another select. */
  public Part or(Part other) {
    return new Part(Region.union(List.of(region, other.region)));
  }

  Region region() {
    return region;
  }
}
