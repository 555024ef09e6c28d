package twoscale.input.image;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.input.image.Scan.Spacing;
import twoscale.input.text.Wording;
import twoscale.mesh.Voxels;

/** Reads images. The format is told from the content, where a file has a header. */
public final class ImageFiles {
  /** Those that are read, and those that are refused with advice. */
  private static final String EXTENSIONS =
      "tiff?|tf8|btf|np[yz]|mh[ad]|(nii|hdr|img)(\\.gz)?|png|bmp|jpe?g|z?raw|dcm|nrrd|nhdr";

  private ImageFiles() {}

  /**
   * Reads an image from a file, or from a folder of slices.
   *
   * @param voxel a voxel's edges along x, y and z, or null for those that the file states
   * @param notices hears of everything in the file that was ignored or assumed
   */
  public static Voxels read(Path file, double @Nullable [] voxel, Progress notices) {
    ImageSource source = new ImageSource(file, notices);
    Scan scan = source.read(() -> scan(source));
    Spacing stated = scan.spacing();
    if (voxel == null) {
      return scan.voxels().withSize(statedSize(source, stated));
    }
    if (stated != null && stated.contradicts(voxel)) {
      source.notice("the voxel size is the one given, and not the file's " + stated.describe());
    }
    return scan.voxels().withSize(voxel);
  }

  /** Whether the name is that of an image or of a folder, and not of a mesh. */
  public static boolean isImage(Path file) {
    return Files.isDirectory(file)
        || new ImageSource(file, Progress.SILENT).hasExtension(EXTENSIONS);
  }

  private static double[] statedSize(ImageSource source, @Nullable Spacing stated) {
    if (stated == null) {
      source.notice("the file gives no voxel size, so it is 1");
    } else if (Arrays.stream(stated.edges()).allMatch(edge -> edge > 0 && Double.isFinite(edge))) {
      source.notice("the file's voxel size is " + stated.describe());
      return stated.edges();
    } else {
      source.warning("the file's voxel size is " + stated.describe() + ", so 1 is used instead");
    }
    return new double[] {1, 1, 1};
  }

  private static Scan scan(ImageSource source) throws IOException {
    if (Files.isDirectory(source.file())) {
      return new SliceFolder().read(source);
    }
    String head = source.head();
    if (source.hasExtension("img(\\.gz)?")) {
      Path header = NiftiReader.partner(source.file(), "hdr");
      if (!Files.exists(header)) {
        throw source.error("its header " + Wording.printable(header.toString()) + " is missing");
      }
      ImageSource pair = new ImageSource(header, source.progress());
      return pair.read(() -> scan(pair));
    }
    if (head.startsWith(NumpyReader.MAGIC)) {
      return NumpyReader.readArray(source);
    }
    if (head.startsWith("PK")) {
      return NumpyReader.readArchive(source);
    }
    if (TiffFile.recognizes(head)) {
      return TiffReader.read(source);
    }
    if (NiftiReader.recognizes(source)) {
      return NiftiReader.read(source);
    }
    if (MetaImageReader.recognizes(head)) {
      return new MetaImageReader(source).read();
    }
    throw unknown(source, head);
  }

  private static InputException unknown(ImageSource source, String head) {
    if (Pictures.recognizes(head)) {
      return source.oneSlice();
    }
    String what;
    if (head.isEmpty()) {
      what = "the file is empty";
    } else if (source.hasExtension("z?raw")) {
      what = "raw voxels do not tell their size and type; name a .mhd file that describes them";
    } else if (head.startsWith("version https://git-lfs")) {
      what = "this is only Git LFS's pointer to the image; fetch it with git lfs pull";
    } else if (head.startsWith("\u001f\u008b")) {
      what = "the file is compressed; unpack it first";
    } else {
      what =
          foreign(head)
              + "; the formats are multi-page TIFF, a folder of slices, .npy, .npz, NIfTI and"
              + " MetaImage";
    }
    return source.error(what);
  }

  private static String foreign(String head) {
    if (head.startsWith("DICM", 128)) {
      return "DICOM is not read";
    }
    if (head.startsWith("NRRD")) {
      return "NRRD is not read";
    }
    return head.startsWith("\u0089HDF") ? "HDF5 is not read" : "this is no image that can be read";
  }
}
