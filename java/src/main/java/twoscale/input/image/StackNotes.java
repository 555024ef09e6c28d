package twoscale.input.image;

import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_DESCRIPTION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_X_RESOLUTION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_Y_RESOLUTION;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import twoscale.input.image.Scan.Spacing;
import twoscale.input.image.TiffFile.TiffTags;
import twoscale.input.text.Wording;

/** What ImageJ, OME or tifffile wrote about a stack in its first page's description. */
final class StackNotes {
  private static final Pattern PIXELS = Pattern.compile("<(?:\\w++:)?Pixels\\s[^>]*+>");
  private static final Pattern SHAPE = Pattern.compile("\"shape\":\\s*\\[([\\d, ]{1,200})]");
  private static final Map<String, Integer> POWERS =
      Map.of("nm", -9, "um", -6, "mm", -3, "cm", -2, "m", 0);

  /** What a resolution's fraction, or a float, is good for. */
  private static final MathContext DIGITS = new MathContext(7);

  private final ImageSource source;
  private final TiffTags tags;
  private final String text;
  private final boolean imageJ;

  /** The opening tag of each image in OME's XML. */
  private final List<String> pixels;

  StackNotes(ImageSource source, TiffTags first) throws IOException {
    this.source = source;
    tags = first;
    text = first.text(TAG_IMAGE_DESCRIPTION);
    imageJ = text.startsWith("ImageJ=") || text.startsWith("SCIFIO=");
    pixels = PIXELS.matcher(text).results().map(found -> found.group()).toList();
  }

  /** How many slices the stack should have, or 1 if nothing says. Refuses a fourth dimension. */
  long slices() {
    if (pixels.size() > 1) {
      throw source.error("the file holds " + pixels.size() + " images; save one of them alone");
    }
    if (imageJ) {
      long images = Math.max(count("images"), along("slices", "channels", "frames"));
      if (value("cf").isPresent()) {
        source.notice("the values are the stored ones, without ImageJ's calibration");
      }
      return images;
    }
    if (!pixels.isEmpty()) {
      return along("SizeZ", "SizeC", "SizeT");
    }
    Matcher shape = SHAPE.matcher(text);
    if (!shape.find()) {
      return 1;
    }
    long[] lengths =
        Arrays.stream(shape.group(1).split("\\D+"))
            .filter(length -> length.matches("\\d{1,18}") && !length.equals("1"))
            .mapToLong(Long::parseLong)
            .toArray();
    if (lengths.length > 3) {
      throw source.notThreeDimensional("has the shape (" + shape.group(1) + ")");
    }
    return lengths.length == 3 ? lengths[0] : 1;
  }

  /** Whether a lone page may stand for all slices, which follow it. ImageJ does so above 4 GB. */
  boolean mayBeContiguous() {
    return imageJ || text.contains("\"truncated\": true");
  }

  /** Whether the distance between slices is written. */
  boolean statesDepth() {
    return value(imageJ ? "spacing" : "PhysicalSizeZ").isPresent();
  }

  /** The voxel size, in the unit of x. A plain resolution is for printing, and has no depth. */
  @Nullable Spacing spacing() throws IOException {
    if (imageJ && (statesDepth() || value("unit").isPresent())) {
      String unit = unit("unit", "");
      double x = rounded(tags.reciprocal(TAG_X_RESOLUTION));
      double y = rounded(tags.reciprocal(TAG_Y_RESOLUTION));
      return new Spacing(
          x,
          converted(y, unit("yunit", unit), unit),
          converted(Math.abs(number("spacing", 1)), unit("zunit", unit), unit),
          unit);
    }
    if (!imageJ && statesDepth()) {
      String unit = unit("PhysicalSizeXUnit", "um");
      return new Spacing(
          number("PhysicalSizeX", Double.NaN),
          converted(number("PhysicalSizeY", Double.NaN), unit("PhysicalSizeYUnit", "um"), unit),
          converted(number("PhysicalSizeZ", Double.NaN), unit("PhysicalSizeZUnit", "um"), unit),
          unit);
    }
    return null;
  }

  /** Writers often call the pages of a plain stack channels or frames. */
  private long along(String slices, String channels, String frames) {
    long[] counts = {count(slices), count(channels), count(frames)};
    String found =
        Wording.count(counts[0], "slice")
            + ", "
            + Wording.count(counts[1], "channel")
            + " and "
            + Wording.count(counts[2], "frame");
    if (Arrays.stream(counts).filter(count -> count > 1).count() > 1) {
      throw source.notThreeDimensional("has " + found + "; save one channel of one frame");
    }
    if (counts[1] > 1 || counts[2] > 1) {
      source.notice("the file says that it has " + found + "; its pages were taken as slices");
    }
    return Arrays.stream(counts).max().orElseThrow();
  }

  private Optional<String> value(String key) {
    Matcher found =
        imageJ
            ? Pattern.compile("(?m)^" + key + "=(.*)").matcher(text)
            : Pattern.compile("\\s" + key + "\\s*=\\s*[\"']([^\"']*)")
                .matcher(pixels.isEmpty() ? "" : pixels.get(0));
    return found.find() ? Optional.of(found.group(1).strip()) : Optional.empty();
  }

  private long count(String key) {
    return Math.max(1, (long) number(key, 1));
  }

  private double number(String key, double otherwise) {
    try {
      return value(key).map(Double::parseDouble).orElse(otherwise);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private String unit(String key, String otherwise) {
    return value(key)
        .orElse(otherwise)
        .replaceFirst("(?i)^(microns?|(\u00b5|\u03bc|\\\\u00b5|&#181;|&#xb5;)m)$", "um");
  }

  private static double converted(double length, String from, String to) {
    if (from.equals(to)) {
      return length;
    }
    Integer own = POWERS.get(from);
    Integer other = POWERS.get(to);
    return own == null || other == null || !Double.isFinite(length)
        ? Double.NaN
        : BigDecimal.valueOf(length).scaleByPowerOfTen(own - other).doubleValue();
  }

  private static double rounded(double value) {
    return Double.isFinite(value) ? new BigDecimal(value, DIGITS).doubleValue() : value;
  }
}
