package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import twoscale.input.image.Microstructures;
import twoscale.mesh.Voxels;
import twoscale.testing.Child;
import twoscale.testing.Outcome;

class ImageFileCommandsTest {
  @TempDir Path folder;

  @Test
  void meshListsTheSizeAndTheLabels() throws IOException {
    Path file = image("4 2 1", 127, 0, 0, -3, 127, 0, 0, 0);
    Outcome text = Console.run("mesh", file).expect(0);
    assertThat(text.out().replaceAll(" +", " "))
        .contains("voxels 4 x 2 x 1", "voxel 0.5 x 1 x 3", "extent 2 x 2 x 3")
        .contains(" -3 1 0.125000\n 0 5 0.625000\n 127 2 0.250000");
    JsonNode json = new ObjectMapper().readTree(Console.run("mesh", file, "--json").out());
    assertThat(json.get("size")).hasToString("[4,2,1]");
    assertThat(json.get("voxel")).hasToString("[0.5,1.0,3.0]");
    assertThat(json.at("/labels/2")).hasToString("{\"value\":127,\"voxels\":2,\"fraction\":0.25}");
    assertThat(Console.run("mesh", file, "--view").expect(2).err()).contains("this is an image");
  }

  @Test
  void meshGivesAHistogramOfManyValues() throws IOException {
    Path file = image("7 23 1", IntStream.rangeClosed(-80, 80).toArray());
    assertThat(Console.run("mesh", file).expect(0).out())
        .containsPattern("-80 +-70 +10 +0.062112 +#");
    JsonNode bins =
        new ObjectMapper().readTree(Console.run("mesh", file, "--json").out()).get("histogram");
    assertThat(bins).hasSize(16);
    for (int bin = 0; bin < 16; bin++) {
      assertThat(bins.get(bin).get("from").asDouble()).isEqualTo(10 * bin - 80);
      assertThat(bins.get(bin).get("voxels").asInt()).isEqualTo(bin < 15 ? 10 : 11);
    }
  }

  @Test
  void numpyReadsWhatIsGenerated() {
    Console.run("generate", "spheres", "--size", 24, "--seed", 5, "-o", folder.resolve("new/a.npy"))
        .expect(0);
    Console.run(
            "generate",
            "foam",
            "--size",
            24,
            "--count",
            3,
            "--fraction",
            0.2,
            "-o",
            folder.resolve("b.npz"))
        .expect(0);
    String script =
        """
        import numpy as np
        for a in np.load("new/a.npy"), np.load("b.npz")["labels"]:
            print(a.dtype, a.shape, np.flatnonzero(a).sum())
        """;
    Outcome numpy =
        Child.run(new ProcessBuilder("/usr/bin/python3", "-c", script).directory(folder.toFile()));
    assertThat(numpy.expect(0).out().lines())
        .containsExactly(
            "uint8 (24, 24, 24) " + sumOfIndices(Microstructures.spheres(24, 30, 0.3, 5)),
            "uint8 (24, 24, 24) " + sumOfIndices(Microstructures.foam(24, 3, 0.2, 1)));
  }

  @Test
  void generateReplacesAFileOnlyWhenTold() throws IOException {
    Path file = Files.writeString(folder.resolve("a.npz"), "mine");
    assertThat(Console.run("generate", "spheres", "-o", file).expect(2).err())
        .contains("--replace");
    assertThat(file).hasContent("mine");
    Console.run("generate", "spheres", "--size", 16, "-o", file, "--replace").expect(0);
    assertThat(Console.run("mesh", file).expect(0).out()).contains("16 x 16 x 16");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sphere                  | a.npy | did you mean "spheres"?
          foam                    | a.tif | must end in .npy or .npz
          foam --size 1025        | a.npy | the size must be from 2 to 1024, not 1025
          foam --count 0          | a.npy | the count must be from 1 to 2000, not 0
          spheres --fraction 30   | a.npy | at most 0.5, not 30
          spheres --fraction NaN  | a.npy | at most 0.5, not NaN
          """)
  void generateRefusesAndWritesNothing(String arguments, String name, String message) {
    Stream<Object> words =
        Stream.concat(
            Stream.of(("generate " + arguments + " -o").split(" ")),
            Stream.of(folder.resolve(name)));
    assertThat(Console.run(words.toArray()).expect(2).err()).contains(message);
    assertThat(folder).isEmptyDirectory();
  }

  private static int sumOfIndices(Voxels image) {
    return IntStream.range(0, image.count()).filter(i -> image.value(i) == 1).sum();
  }

  private Path image(String size, int... values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * values.length);
    bytes.asIntBuffer().put(values);
    Files.write(folder.resolve("a.raw"), bytes.array());
    return Files.writeString(
        folder.resolve("a.mhd"),
        """
        NDims = 3
        DimSize = %s
        ElementSpacing = 0.5 1 3
        ElementType = MET_INT
        ElementByteOrderMSB = True
        ElementDataFile = a.raw
        """
            .formatted(size));
  }
}
