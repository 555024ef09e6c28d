package twoscale.output;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import twoscale.mesh.Voxels;
import twoscale.output.file.PendingFile;
import twoscale.output.matrix.NumpyEncoder;

/** Writes an image of labels from 0 to 255 as a NumPy array, indexed z, y, x. */
public final class LabelExport {
  /** With a fixed date, the same image gives the same file. */
  private static final LocalDateTime DATE = LocalDateTime.of(2000, 1, 1, 0, 0);

  private LabelExport() {}

  /** Writes a .npy file. */
  public static void writeArray(Path file, Voxels image) {
    PendingFile.write(file, out -> write(image, out));
  }

  /** Writes a compressed .npz file, whose one array is "labels". */
  public static void writeArchive(Path file, Voxels image) {
    PendingFile.write(
        file,
        out -> {
          ZipOutputStream zip = new ZipOutputStream(out);
          ZipEntry entry = new ZipEntry("labels.npy");
          entry.setTimeLocal(DATE);
          zip.putNextEntry(entry);
          write(image, zip);
          zip.finish();
        });
  }

  private static void write(Voxels image, OutputStream out) throws IOException {
    String shape = image.count(2) + ", " + image.count(1) + ", " + image.count(0);
    out.write(NumpyEncoder.header("'|u1'", "False", shape));
    byte[] slice = new byte[image.count(0) * image.count(1)];
    for (int first = 0; first < image.count(); first += slice.length) {
      for (int i = 0; i < slice.length; i++) {
        slice[i] = (byte) image.value(first + i);
      }
      out.write(slice);
    }
  }
}
