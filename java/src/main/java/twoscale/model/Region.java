package twoscale.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A part of the body or of its boundary, as the user named it. */
public sealed interface Region {
  /** The union of one or more regions, as simple as it can be. */
  static Region union(List<Region> regions) {
    List<Region> parts =
        new ArrayList<>(
            regions.stream().flatMap(each -> each.parts().stream()).distinct().toList());
    Optional<Labels> labels =
        parts.stream()
            .filter(Labels.class::isInstance)
            .map(Labels.class::cast)
            .reduce((a, b) -> new Labels(a.condition().among(b.condition().labels())));
    parts.removeIf(Labels.class::isInstance);
    labels.ifPresent(parts::add);
    if (parts.stream().anyMatch(Everywhere.class::isInstance)) {
      return new Everywhere();
    }
    return parts.size() == 1 ? parts.get(0) : new Union(List.copyOf(parts));
  }

  /** The members of a union, or else just this region. */
  default List<Region> parts() {
    return List.of(this);
  }

  /** The conditions of those {@link #parts} that have one. */
  default List<Field> conditions() {
    return parts().stream()
        .filter(Where.class::isInstance)
        .map(part -> ((Where) part).condition())
        .toList();
  }

  /** The conditions that choose cells: the {@link #conditions}, and those of labels. */
  default List<Field> cellConditions() {
    List<Field> all = new ArrayList<>(conditions());
    for (Region part : parts()) {
      if (part instanceof Labels labels) {
        all.add(labels.condition());
      }
    }
    return all;
  }

  /** The whole body. */
  record Everywhere() implements Region {}

  /** The groups with this name. */
  record Named(String name) implements Region {}

  /** The groups with this number. */
  record Numbered(int number) implements Region {}

  /** Where a condition is other than zero. */
  record Where(Field condition) implements Region {}

  /** The voxels of an image that have one of some values. */
  record Labels(ImageField condition) implements Region {}

  /** The vertex at a position. */
  record Point(double x, double y, double z) implements Region {}

  /** The whole smooth face of the boundary that is nearest to a position. */
  record FaceNear(double x, double y, double z) implements Region {}

  /** All that its parts select, each by itself. Only {@link #union} should make one. */
  record Union(List<Region> parts) implements Region {}
}
