package twoscale.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import twoscale.mesh.Numbers;
import twoscale.mesh.Voxels;
import twoscale.parallel.KeyIndex;

/** The value of the voxel at a position, or whether that is one of some labels. */
public final class ImageField implements Field {
  private final Voxels image;

  /** Ascending, and in single precision, in which files often hold them. Null for the value. */
  private final float @Nullable [] labels;

  private final List<Double> given;
  private long fingerprint;

  public ImageField(Voxels image) {
    this(image, null, List.of());
  }

  private ImageField(Voxels image, float @Nullable [] labels, List<Double> given) {
    this.image = image;
    this.labels = labels;
    this.given = given;
  }

  /** One where the image has one of these values or of this field's labels, and else zero. */
  public ImageField among(List<Double> values) {
    List<Double> all =
        Stream.concat(given.stream(), values.stream())
            .map(value -> value + 0.0)
            .distinct()
            .sorted()
            .toList();
    float[] rounded = new float[all.size()];
    for (int k = 0; k < rounded.length; k++) {
      rounded[k] = all.get(k).floatValue();
    }
    return new ImageField(image, rounded, all);
  }

  public List<Double> labels() {
    return given;
  }

  @Override
  public double at(double x, double y, double z) {
    return of(index(x, y, z));
  }

  @Override
  public void evaluate(double[] x, double[] y, double[] z, int count, double[] values) {
    for (int i = 0; i < count; i++) {
      boolean again = i > 0 && x[i] == x[i - 1] && y[i] == y[i - 1] && z[i] == z[i - 1];
      values[i] = again ? values[i - 1] : of(index(x[i], y[i], z[i]));
    }
  }

  private int index(double x, double y, double z) {
    return along(0, x) + image.count(0) * (along(1, y) + image.count(1) * along(2, z));
  }

  private int along(int axis, double position) {
    return Math.max(0, Math.min(image.count(axis) - 1, (int) (position / image.size(axis))));
  }

  private double of(int index) {
    double value = image.value(index) + 0.0;
    if (labels == null) {
      return value;
    }
    // Whole numbers are compared exactly, since single precision merges the large ones.
    boolean found =
        Arrays.binarySearch(labels, (float) value) >= 0
            && (Math.abs(value) < 1 << 24 || given.contains(value));
    return found ? 1 : 0;
  }

  @Override
  public boolean readsVoxels() {
    return true;
  }

  @Override
  public synchronized long fingerprint() {
    if (fingerprint == 0) {
      long hash = 1;
      for (int index = 0; index < image.count(); index++) {
        hash = KeyIndex.mix(hash + 1 + Double.doubleToLongBits(of(index)));
      }
      fingerprint = hash;
    }
    return fingerprint;
  }

  @Override
  public Written written() {
    return new Written(
        labels == null
            ? "value"
            : given.stream().map(Numbers::text).collect(Collectors.joining(", ", "labels ", "")),
        Map.of());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ImageField field && image == field.image && given.equals(field.given);
  }

  @Override
  public int hashCode() {
    return given.hashCode();
  }
}
