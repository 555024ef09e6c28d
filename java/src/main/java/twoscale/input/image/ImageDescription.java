package twoscale.input.image;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.IntToDoubleFunction;
import twoscale.input.json.Range;
import twoscale.mesh.Voxels;

/** What a user needs to know of an image to write a case for it. */
public final class ImageDescription {
  /** More values than these are grey values, and get a histogram. */
  private static final int MOST_LABELS = 64;

  private static final int BINS = 16;
  private static final int BAR = 30;
  private static final MathContext DIGITS = new MathContext(9);

  /** The voxels of one label, or of values from one bound up to the next. */
  private record ValueCount(double from, double to, int voxels) {}

  private final Voxels image;
  private final List<ValueCount> tallies = new ArrayList<>();
  private final boolean labelled;

  public ImageDescription(Voxels image) {
    this.image = image;
    labelled = countLabels();
    if (!labelled) {
      countBins();
    }
  }

  /** A table for people. */
  public String text() {
    StringJoiner lines = new StringJoiner("\n");
    lines.add(
        "voxels    " + triple(image::count) + " along x, y and z, " + image.count() + " in all");
    lines.add("voxel     " + triple(image::size));
    lines.add("extent    " + triple(this::extent));
    lines.add("");
    lines.add(
        labelled
            ? row("label", "voxels", "fraction")
            : column("from") + row("to", "voxels", "fraction"));
    double most = tallies.stream().mapToInt(ValueCount::voxels).max().orElseThrow();
    for (ValueCount tally : tallies) {
      String count = Integer.toString(tally.voxels());
      String share = String.format(Locale.ROOT, "%.6f", fraction(tally));
      if (labelled) {
        lines.add(row(Range.text(tally.from()), count, share));
      } else {
        String bar = "#".repeat((int) Math.ceil(BAR * (tally.voxels() / most)));
        String row = column(rounded(tally.from())) + row(rounded(tally.to()), count, share);
        lines.add((row + "  " + bar).stripTrailing());
      }
    }
    return lines.toString();
  }

  /** One JSON object. */
  public String json() {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      json.writeNumberField("voxels", image.count());
      json.writeFieldName("size");
      json.writeArray(new int[] {image.count(0), image.count(1), image.count(2)}, 0, 3);
      json.writeFieldName("voxel");
      json.writeArray(new double[] {image.size(0), image.size(1), image.size(2)}, 0, 3);
      json.writeFieldName("extent");
      json.writeArray(new double[] {extent(0), extent(1), extent(2)}, 0, 3);
      json.writeArrayFieldStart(labelled ? "labels" : "histogram");
      for (ValueCount tally : tallies) {
        json.writeStartObject();
        json.writeFieldName(labelled ? "value" : "from");
        json.writeNumber(Range.text(tally.from()));
        if (!labelled) {
          json.writeFieldName("to");
          json.writeNumber(Range.text(tally.to()));
        }
        json.writeNumberField("voxels", tally.voxels());
        json.writeNumberField("fraction", fraction(tally));
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** Tallies each value, unless there are too many. */
  private boolean countLabels() {
    double[] labels = new double[MOST_LABELS];
    int[] voxels = new int[MOST_LABELS];
    int known = 0;
    int at = -1;
    for (int index = 0, count = image.count(); index < count; index++) {
      double value = image.value(index);
      if (at < 0 || value != labels[at]) {
        at = Arrays.binarySearch(labels, 0, known, value);
      }
      if (at < 0) {
        if (known == MOST_LABELS) {
          return false;
        }
        at = -at - 1;
        System.arraycopy(labels, at, labels, at + 1, known - at);
        System.arraycopy(voxels, at, voxels, at + 1, known - at);
        labels[at] = value;
        voxels[at] = 0;
        known++;
      }
      voxels[at]++;
    }
    for (int label = 0; label < known; label++) {
      tallies.add(new ValueCount(labels[label], labels[label], voxels[label]));
    }
    return true;
  }

  private void countBins() {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    int count = image.count();
    for (int index = 0; index < count; index++) {
      double value = image.value(index);
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    double[] bounds = new double[BINS + 1];
    for (int bin = 0; bin <= BINS; bin++) {
      bounds[bin] = least / BINS * (BINS - bin) + most / BINS * bin;
    }
    int[] voxels = new int[BINS];
    for (int index = 0; index < count; index++) {
      int at = Arrays.binarySearch(bounds, 1, BINS, image.value(index));
      voxels[at < 0 ? -at - 2 : at]++;
    }
    for (int bin = 0; bin < BINS; bin++) {
      tallies.add(new ValueCount(bounds[bin], bounds[bin + 1], voxels[bin]));
    }
  }

  private double extent(int axis) {
    return image.count(axis) * image.size(axis);
  }

  private double fraction(ValueCount tally) {
    return (double) tally.voxels() / image.count();
  }

  /** Such as "1 x 1 x 2.5". */
  static String triple(IntToDoubleFunction along) {
    StringJoiner text = new StringJoiner(" x ");
    for (int axis = 0; axis < 3; axis++) {
      text.add(rounded(along.applyAsDouble(axis)));
    }
    return text.toString();
  }

  private static String row(String value, String voxels, String fraction) {
    return column(value) + column(voxels) + column(fraction);
  }

  private static String column(String text) {
    return String.format(Locale.ROOT, " %12s", text);
  }

  private static String rounded(double value) {
    return Double.isFinite(value)
        ? Range.text(new BigDecimal(value, DIGITS).doubleValue())
        : Double.toString(value);
  }
}
