package twoscale.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import twoscale.mesh.Box;
import twoscale.mesh.Mesh;
import twoscale.mesh.Voxels;
import twoscale.output.LabelExport;
import twoscale.output.file.PendingFile;
import twoscale.parallel.Communicator;
import twoscale.testing.Outcome;

/** Writes images and cases into a folder that all ranks see, and solves them in this process. */
final class ImageCases {
  private final Path folder;
  private final Communicator ranks = Communicator.world();

  /** A voxel's label. */
  interface Labelling {
    int of(int i, int j, int k);
  }

  ImageCases(Path folder) {
    this.folder = folder;
  }

  static Voxels image(int nx, int ny, int nz, Labelling labels) {
    int[] values = new int[nx * ny * nz];
    Arrays.setAll(values, at -> labels.of(at % nx, at / nx % ny, at / nx / ny));
    return new Voxels(new int[] {nx, ny, nz}, new double[] {1, 1, 1}, at -> values[at]);
  }

  ImageCases with(Voxels image) {
    onFirstRank(() -> LabelExport.writeArray(folder.resolve("image.npy"), image));
    return this;
  }

  /** Writes the voxels that are not zero as a Medit mesh, with their labels as groups. */
  ImageCases withMesh(Voxels image, double... size) {
    int[] counts = {image.count(0), image.count(1), image.count(2)};
    Mesh box =
        Box.mesh(
            new double[3],
            new double[] {size[0] * counts[0], size[1] * counts[1], size[2] * counts[2]},
            counts);
    StringBuilder text =
        new StringBuilder(
            "MeshVersionFormatted 2\nDimension 3\nVertices\n" + box.vertexCount() + "\n");
    for (int at = 0; at < box.coordinates().length; at++) {
      text.append(box.coordinates()[at]).append(at % 3 == 2 ? " 0\n" : " ");
    }
    int[] solid =
        IntStream.range(0, box.cellCount()).filter(cell -> image.value(cell / 6) != 0).toArray();
    text.append("Tetrahedra\n").append(solid.length).append('\n');
    for (int cell : solid) {
      Arrays.stream(box.cells(), 4 * cell, 4 * cell + 4)
          .forEach(vertex -> text.append(vertex + 1).append(' '));
      text.append((int) image.value(cell / 6)).append('\n');
    }
    onFirstRank(() -> PendingFile.writeText(folder.resolve("voxels.mesh"), text + "End\n"));
    return this;
  }

  /** Runs a command on a case, which is written with single quotes and without its braces. */
  Outcome run(String command, String keys, String... flags) {
    onFirstRank(
        () ->
            PendingFile.writeText(
                folder.resolve("case.json"), "{" + keys.replace('\'', '"') + "}"));
    List<Object> line = new ArrayList<>(List.of(command, folder.resolve("case.json")));
    line.addAll(command.equals("check") ? List.of() : List.of("-o", results()));
    line.addAll(List.of(flags));
    return Console.run(line.toArray());
  }

  Path results() {
    return folder.resolve("results");
  }

  JsonNode solve(String keys, String... flags) throws IOException {
    run("solve", keys.contains("'output'") ? keys : keys + ", 'output': {'fields': false}", flags)
        .expect(0);
    ranks.barrier();
    return Console.summary(results());
  }

  /** A list of numbers, or of rows of them. */
  static double[] numbers(JsonNode list) {
    return list.isNumber()
        ? new double[] {list.asDouble()}
        : StreamSupport.stream(list.spliterator(), false)
            .flatMapToDouble(item -> Arrays.stream(numbers(item)))
            .toArray();
  }

  /** Asserts that they differ by no more than a share of the largest. */
  static void assertClose(double[] found, double[] expected, double share) {
    double largest = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
    assertThat(found).containsExactly(expected, within(share * largest));
  }

  private void onFirstRank(Runnable work) {
    ranks.barrier();
    if (ranks.rank() == 0) {
      work.run();
    }
    ranks.barrier();
  }
}
