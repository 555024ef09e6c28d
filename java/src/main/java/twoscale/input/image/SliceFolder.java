package twoscale.input.image;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import twoscale.input.image.Scan.Spacing;
import twoscale.input.text.Wording;

/** Reads a folder with a file for each slice. All headers are checked before any pixel is read. */
final class SliceFolder {
  private final TiffDecoder tiffs = new TiffDecoder();
  private final Pictures pictures = new Pictures();

  Scan read(ImageSource folder) throws IOException {
    List<ImageSource> slices =
        SliceNames.sorted(folder).stream()
            .map(file -> new ImageSource(file, folder.progress()))
            .toList();
    ImageSource first = slices.get(0);
    SliceFormat format = first.read(() -> format(first));
    VoxelStore store = format.store(folder, slices.size());
    String firstName = Wording.quote(String.valueOf(first.file().getFileName()));
    for (ImageSource slice : slices) {
      slice.read(() -> format(slice)).requireAsFirst(slice, format, firstName);
    }
    for (ImageSource slice : slices) {
      slice.run(() -> decode(slice, format, store));
    }
    if (pictures.usedPalette(format)) {
      folder.notice("the slices have a palette, and the values are the numbers of its colours");
    }
    return new Scan(store.finish(), spacing(folder, first));
  }

  private static SliceFormat format(ImageSource slice) throws IOException {
    String head = slice.head();
    if (Pictures.recognizes(head)) {
      return Pictures.format(slice);
    }
    if (!TiffFile.recognizes(head)) {
      throw slice.error(head.isEmpty() ? "the file is empty" : "this is no TIFF, PNG or BMP file");
    }
    try (TiffFile file = new TiffFile(slice)) {
      List<TiffPage> pages = TiffReader.pages(slice, file);
      if (pages.size() > 1) {
        throw slice.error(
            "a slice has one page, but this file has "
                + pages.size()
                + "; if it is the whole image, name it instead of its folder");
      }
      return pages.get(0).format();
    }
  }

  private void decode(ImageSource slice, SliceFormat format, VoxelStore store) throws IOException {
    if (Pictures.recognizes(slice.head())) {
      pictures.decode(slice, format, store);
      return;
    }
    try (TiffFile file = new TiffFile(slice)) {
      tiffs.decode(file, TiffReader.pages(slice, file).get(0), 0, store);
    }
  }

  private static @Nullable Spacing spacing(ImageSource folder, ImageSource first)
      throws IOException {
    if (!TiffFile.recognizes(first.head())) {
      return null;
    }
    try (TiffFile file = new TiffFile(first)) {
      TiffPage page = TiffReader.pages(first, file).get(0);
      TiffReader.noteInversion(folder, page);
      StackNotes notes = new StackNotes(first, page.tags());
      return notes.statesDepth() ? notes.spacing() : null;
    }
  }
}
