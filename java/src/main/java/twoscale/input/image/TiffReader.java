package twoscale.input.image;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import twoscale.input.image.Scan.Spacing;
import twoscale.input.image.TiffFile.TiffTags;
import twoscale.input.text.Wording;

/** Reads a TIFF file with a page for each slice. */
final class TiffReader {
  private TiffReader() {}

  static Scan read(ImageSource source) throws IOException {
    try (TiffFile file = new TiffFile(source)) {
      List<TiffPage> pages = pages(source, file);
      TiffPage first = pages.get(0);
      StackNotes notes = new StackNotes(source, first.tags());
      long stated = notes.slices();
      long slices = Math.max(stated, pages.size());
      if (slices == 1) {
        throw source.oneSlice();
      }
      VoxelStore store = first.format().store(source, slices);
      TiffDecoder decoder = new TiffDecoder();
      if (pages.size() == slices) {
        for (TiffPage page : pages) {
          decoder.decode(file, page, 0, store);
        }
      } else if (pages.size() == 1 && notes.mayBeContiguous() && isPlain(first)) {
        store.requireRoom(source, file.length() - first.offsets()[0]);
        for (long slice = 0; slice < slices; slice++) {
          decoder.decode(file, first, slice * (store.bytes() / slices), store);
        }
      } else {
        throw source.truncated(
            "after "
                + Wording.count(pages.size(), "page")
                + " of the "
                + stated
                + " that it states; if the others are files of their own, name their folder");
      }
      if (stated > 1 && stated < slices) {
        source.warning(
            "the file states " + stated + " slices, but all " + slices + " pages were read");
      }
      noteInversion(source, first);
      Spacing spacing = notes.spacing();
      if (spacing != null && !notes.statesDepth() && spacing.x() != 1) {
        source.warning("the file gives no distance between slices, which to ImageJ means 1");
      }
      return new Scan(store.finish(), spacing);
    }
  }

  /** The pages that are slices: at least one, and all of one format. */
  static List<TiffPage> pages(ImageSource source, TiffFile file) throws IOException {
    List<TiffPage> pages = new ArrayList<>();
    for (TiffTags tags : file.directories()) {
      if (!TiffPage.isAuxiliary(tags)) {
        TiffPage page = TiffPage.of(file, tags);
        pages.add(page);
        TiffPage first = pages.get(0);
        page.format()
            .requireAsFirst(tags.page(), first.format(), "page " + (first.tags().index() + 1));
      }
    }
    if (pages.isEmpty()) {
      throw source.error("the file has no page, or only thumbnails");
    }
    return pages;
  }

  static void noteInversion(ImageSource source, TiffPage page) {
    if (page.whiteIsZero()) {
      source.notice("the values are the stored ones, of which viewers show 0 as white");
    }
  }

  private static boolean isPlain(TiffPage page) {
    return page.compression() == TiffCompression.NONE
        && page.tileWidth() == page.format().width()
        && page.format().bits() % 8 == 0;
  }
}
