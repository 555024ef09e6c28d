package twoscale.input.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import twoscale.Progress;
import twoscale.mesh.Voxels;

/** Reads images. The format is told from the content, not from the name. */
public final class ImageFiles {
  private ImageFiles() {}

  /**
   * Reads an image.
   *
   * @param voxel a voxel's edges along x, y and z, or null for those that the file states
   * @param notices hears of everything in the file that was ignored or assumed
   */
  public static Voxels read(Path file, double @Nullable [] voxel, Progress notices) {
    ImageSource source = new ImageSource(file, notices);
    Scan scan = source.read(() -> scan(source));
    if (voxel == null) {
      source.notice("the file gives no voxel size, so it is 1");
      return scan.voxels();
    }
    return scan.voxels().withSize(voxel);
  }

  /** Whether the file is meant as an image, and not as a mesh. */
  public static boolean isImage(Path file) {
    return file.toString().matches("(?is).*\\.np[yz]");
  }

  private static Scan scan(ImageSource source) throws IOException {
    source.length();
    String head;
    try (InputStream in = Files.newInputStream(source.file())) {
      head = new String(in.readNBytes(8), ISO_8859_1);
    }
    if (head.startsWith(NumpyReader.MAGIC)) {
      return NumpyReader.readArray(source);
    }
    if (head.startsWith("PK")) {
      return NumpyReader.readArchive(source);
    }
    throw source.error("this is no image in NumPy's format");
  }
}
