package twoscale.input.image;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import twoscale.input.text.Wording;

/** Finds a folder's slices: the pictures whose names differ only in a number. */
final class SliceNames {
  private static final Pattern PICTURE = Pattern.compile("(?is)[^.].*\\.(tiff?|png|bmp)");
  private static final Pattern DIGITS = Pattern.compile("[0-9]+");

  private record SliceName(Path file, String name, List<BigInteger> numbers) {}

  private SliceNames() {}

  /** At least two files, in the order of their numbers. */
  static List<Path> sorted(ImageSource folder) throws IOException {
    List<SliceName> slices = series(folder);
    int field = varying(slices);
    slices.sort(Comparator.comparing(slice -> slice.numbers().get(field)));
    List<String> gaps = new ArrayList<>();
    for (int i = 1; i < slices.size(); i++) {
      SliceName before = slices.get(i - 1);
      SliceName slice = slices.get(i);
      BigInteger step = slice.numbers().get(field).subtract(before.numbers().get(field));
      if (step.signum() == 0) {
        throw folder.error(
            Wording.quote(before.name())
                + " and "
                + Wording.quote(slice.name())
                + " have the same number; keep one file for each slice in the folder");
      }
      if (!step.equals(BigInteger.ONE)) {
        gaps.add(before.numbers().get(field) + " to " + slice.numbers().get(field));
      }
    }
    if (!gaps.isEmpty()) {
      folder.warning(
          "slices may be missing, and the others were stacked without gaps: the numbers jump from "
              + Wording.list(gaps));
    }
    return slices.stream().map(SliceName::file).toList();
  }

  private static List<SliceName> series(ImageSource folder) throws IOException {
    Map<String, List<SliceName>> byPattern = new TreeMap<>();
    for (Path file : pictures(folder)) {
      String name = String.valueOf(file.getFileName());
      String stem = name.substring(0, name.lastIndexOf('.')).toLowerCase(Locale.ROOT);
      List<BigInteger> numbers =
          DIGITS.matcher(stem).results().map(found -> new BigInteger(found.group())).toList();
      String pattern = numbers.isEmpty() ? name : DIGITS.matcher(stem).replaceAll("/");
      byPattern
          .computeIfAbsent(pattern, key -> new ArrayList<>())
          .add(new SliceName(file, name, numbers));
    }
    List<List<SliceName>> series = byPattern.values().stream().filter(s -> s.size() > 1).toList();
    List<String> lone = firstNames(byPattern.values().stream().filter(s -> s.size() == 1).toList());
    if (byPattern.isEmpty()) {
      throw folder.error(
          "the folder has no slices: no files that end in .tif, .tiff, .png or .bmp");
    }
    if (series.isEmpty()) {
      throw folder.error(
          "the folder has no slices whose names differ only in a number, but "
              + Wording.list(lone)
              + "; if one file holds the whole image, name that file");
    }
    if (series.size() > 1) {
      throw folder.error(
          "the folder has several series of slices, such as "
              + Wording.list(firstNames(series))
              + "; give each a folder of its own");
    }
    if (!lone.isEmpty()) {
      folder.warning("not named like the slices, and ignored: " + Wording.list(lone));
    }
    return series.get(0);
  }

  private static List<Path> pictures(ImageSource folder) throws IOException {
    List<Path> pictures = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder.file())) {
      for (Path file : files) {
        if (PICTURE.matcher(String.valueOf(file.getFileName())).matches()
            && !Files.isDirectory(file)) {
          pictures.add(file);
        }
      }
    }
    pictures.sort(null);
    return pictures;
  }

  /** The first of the numbers in the names that is not the same in all. */
  private static int varying(List<SliceName> slices) {
    List<BigInteger> first = slices.get(0).numbers();
    for (int field = 0; field < first.size(); field++) {
      for (SliceName slice : slices) {
        if (!slice.numbers().get(field).equals(first.get(field))) {
          return field;
        }
      }
    }
    return 0;
  }

  private static List<String> firstNames(List<List<SliceName>> series) {
    return series.stream().map(slices -> slices.get(0).name()).toList();
  }
}
