package twoscale.input.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.mesh.Voxels;
import twoscale.testing.Child;
import twoscale.testing.Cli;

/** The files come from NumPy, tifffile, libtiff, Pillow, NiBabel and VTK. */
class ImageFilesTest {
  @TempDir static Path folder;

  @BeforeAll
  static void writeImages() {
    Path script = Cli.ROOT.resolve("java/src/test/resources/twoscale/input/image/write_images.py");
    Child.run(
            new ProcessBuilder("/usr/bin/python3", "-B", script.toString())
                .directory(folder.toFile()))
        .expect(0);
  }

  static List<String> soundImages() throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("expected"))) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("soundImages")
  void readsWhatWasWritten(String name) throws IOException {
    DoubleBuffer written =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("expected/" + name))).asDoubleBuffer();
    Voxels image = ImageFiles.read(good(name), null, Progress.SILENT);
    assertThat(ImageFiles.isImage(good(name))).isTrue();
    for (int axis = 0; axis < 3; axis++) {
      assertThat(image.count(axis)).as(name).isEqualTo((int) written.get(axis));
      assertThat(image.size(axis)).as(name).isEqualTo(written.get(3 + axis));
    }
    assertThat(
            IntStream.range(0, image.count())
                .filter(i -> image.value(i) != written.get(6 + i))
                .findFirst())
        .as("the first wrong voxel of " + name)
        .isEmpty();
  }

  @ParameterizedTest
  @CsvFileSource(resources = "refusals.txt", delimiterString = " | ", quoteCharacter = '`')
  void refusesWithThePlaceAndTheCauseInLittleMemory(String name, String message) {
    Path file = folder.resolve("bad/" + name);
    long before = allocated();
    assertThatThrownBy(() -> ImageFiles.read(file, null, Progress.SILENT))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file.toString())
        .hasMessageContaining(message);
    assertThat(allocated() - before).isLessThan(20_000_000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "f4-big.npy", "u2-big-fortran.npz", "u2-big-tiled.tif", "u1-lzw-differences.tif",
        "u1-packbits.tif", "bits-minisblack-g4.tif", "imagej.tif", "stack.ome.tif",
        "i2-little.nii", "i2-big.nii.gz", "big.mha", "u2-packed.mha"
      })
  void aDamagedFileIsReadOrRefusedAndACutOneIsNeverMisread(String name) throws IOException {
    byte[] sound = Files.readAllBytes(good(name));
    double[] values = values(ImageFiles.read(good(name), null, Progress.SILENT));
    Path file = folder.resolve("damaged-" + name);
    Random random = new Random(1);
    for (int trial = 0; trial < 150; trial++) {
      boolean cut = trial % 3 == 0;
      byte[] bytes = Arrays.copyOf(sound, cut ? random.nextInt(sound.length) : sound.length);
      if (!cut) {
        bytes[random.nextInt(trial % 3 == 1 ? 400 : bytes.length)] = (byte) random.nextInt();
      }
      Files.write(file, bytes);
      try {
        double[] read = values(ImageFiles.read(file, null, Progress.SILENT));
        assertThat(!cut || Arrays.equals(read, values)).as("cut at " + bytes.length).isTrue();
      } catch (InputException e) {
        assertThat(e).hasMessageStartingWith(file.toString());
      }
    }
  }

  @Test
  void saysWhereTheVoxelSizeComesFrom() {
    assertThat(news("u1-little.npy", null))
        .containsExactly("the file gives no voxel size, so it is 1");
    assertThat(news("imagej.tif", null))
        .containsExactly("the file's voxel size is 0.0607 x 0.25 x 2 um");
    assertThat(news("no-depth.nii", null))
        .containsExactly(
            "warning: the file's voxel size is 0.0607 x 0.25 x 0, so 1 is used instead");
    assertThat(news("imagej-no-depth.tif", null))
        .contains("warning: the file gives no distance between slices, which to ImageJ means 1");
  }

  @Test
  void aGivenVoxelSizeComesBeforeTheFiles() {
    double[] given = {3, 4, 5};
    assertThat(ImageFiles.read(good("imagej.tif"), given, Progress.SILENT).size(2)).isEqualTo(5);
    assertThat(news("imagej.tif", given))
        .singleElement()
        .asString()
        .contains("not the file's 0.0607");
    assertThat(news("imagej.tif", new double[] {0.0607, 0.25, 2})).isEmpty();
    assertThat(news("u1-little.npy", given)).isEmpty();
  }

  @Test
  void tellsWhatItIgnoredOrAssumed() {
    double[] voxel = {1, 1, 1};
    assertThat(news("untidy", voxel))
        .satisfiesExactly(
            first -> assertThat(first).startsWith("warning").endsWith("ignored: preview.png"),
            second -> assertThat(second).startsWith("warning").endsWith("jump from 10 to 12"));
    assertThat(news("named.npz", voxel)).singleElement().asString().contains("array \"image\"");
    assertThat(news("palette-png", voxel)).singleElement().asString().contains("palette");
    assertThat(news("miniswhite.tif", voxel)).singleElement().asString().contains("0 as white");
    assertThat(news("scaled-bytes.nii", voxel)).singleElement().asString().contains("by 0.5");
    assertThat(news("bytes-bmp", voxel)).isEmpty();
    assertThat(news("bits-png", voxel)).isEmpty();
  }

  @Test
  void fewValuesTakeAByteEachWhateverTheirType() {
    ImageSource source = new ImageSource(folder, Progress.SILENT);
    byte[] slice = new byte[128 * 128 * Long.BYTES];
    for (int i = 0; i < 128 * 128; i++) {
      Samples.put(slice, Long.BYTES * i, Long.BYTES, Double.doubleToLongBits(0.1 * (i % 256)));
    }
    long before = allocated();
    VoxelStore store = new VoxelStore(source, 128, 128, 256, SampleType.FLOAT64);
    for (int k = 0; k < 256; k++) {
      store.append(slice, 128 * 128);
    }
    Voxels image = store.finish();
    assertThat(allocated() - before).isLessThan(image.count() * 3L / 2);
    assertThat(image.value(image.count() - 1)).isEqualTo(0.1 * 255);
  }

  private static Path good(String name) {
    return folder.resolve("good/" + name);
  }

  private static double[] values(Voxels image) {
    return IntStream.range(0, image.count()).mapToDouble(image::value).toArray();
  }

  private static long allocated() {
    return ((ThreadMXBean) ManagementFactory.getThreadMXBean()).getCurrentThreadAllocatedBytes();
  }

  private static List<String> news(String name, double @Nullable [] voxel) {
    List<String> news = new ArrayList<>();
    ImageFiles.read(
        good(name),
        voxel,
        new Progress() {
          @Override
          public void notice(String message) {
            news.add(message.replace(good(name) + ": ", ""));
          }

          @Override
          public void warning(String message) {
            notice("warning: " + message);
          }
        });
    return news;
  }
}
