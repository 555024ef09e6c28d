package twoscale.model;

/** A part of the body or of its boundary, as the user named it. */
public sealed interface Region {
  /** The whole body. */
  record Everywhere() implements Region {}

  /** The groups with this name. */
  record Named(String name) implements Region {}

  /** The groups with this number. */
  record Numbered(int number) implements Region {}

  /** Where a condition is other than zero. */
  record Where(Field condition) implements Region {}

  /** The vertex at a position. */
  record Point(double x, double y, double z) implements Region {}
}
