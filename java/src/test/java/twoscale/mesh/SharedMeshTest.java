package twoscale.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.InputException;
import twoscale.Progress;
import twoscale.input.MeshFiles;
import twoscale.input.cad.CadOptions;
import twoscale.parallel.Communicator;
import twoscale.testing.Cli;
import twoscale.testing.Ranks;

/** Meshes that are large enough for a reader of their own and for one copy on the host. */
class SharedMeshTest {
  private static final Path PIPE =
      Cli.ROOT.resolve("java/src/test/resources/twoscale/release/pipe.msh");

  @TempDir static Path folder;

  /** A cube of 82,944 cells in two groups, with a quadrangle that the reader gives notice of. */
  @BeforeAll
  static void writeFiles() throws IOException {
    Mesh box = Box.mesh(new double[3], new double[] {1, 1, 1}, new int[] {24, 24, 24});
    StringBuilder text = new StringBuilder("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Comments\n");
    text.append("padding\n".repeat(1 << 20))
        .append("$EndComments\n$Nodes\n")
        .append(box.vertexCount());
    for (int i = 0; i < 3 * box.vertexCount(); i++) {
      text.append(i % 3 == 0 ? "\n" + (1 + i / 3) : "").append(' ').append(box.coordinates()[i]);
    }
    text.append("\n$EndNodes\n$Elements\n").append(box.cellCount() + 1);
    for (int cell = 0; cell < box.cellCount(); cell++) {
      text.append('\n').append(cell + 1).append(cell < 30_000 ? " 4 2 1 1" : " 4 2 2 2");
      Arrays.stream(box.vertices(cell)).forEach(vertex -> text.append(' ').append(vertex + 1));
    }
    Files.writeString(folder.resolve("cut.msh"), text);
    Files.writeString(
        folder.resolve("cube.msh"), text + "\n99999 3 2 0 0 1 2 27 26\n$EndElements\n");
    Files.writeString(
        folder.resolve("cube.json"),
        """
        {"mesh": {"file": "cube.msh"}, "output": {"fields": false},
         "materials": [{"young": 1, "poisson": 0.3}, {"region": 2, "young": 3, "poisson": 0.2}],
         "supports": [{"region": {"face": [0, 0.5, 0.5]}, "displacement": [0, 0, 0]}],
         "loads": [{"region": 2, "bodyForce": [0, 0, 1]}]}
        """);
  }

  @Test
  void everyRankSeesWhatItWouldHaveMadeItself() {
    Ranks.run(3, SharedMeshTest.class, "readsOnce,splitsOnce", folder.toString());
  }

  static void readsOnce(Communicator world, String[] arguments) {
    for (Path file : List.of(Path.of(arguments[0], "cube.msh"), PIPE)) {
      List<String> alone = new ArrayList<>();
      List<String> together = new ArrayList<>();
      assertSame(
          MeshFiles.readOnce(file, CadOptions.DEFAULT, into(together), world),
          MeshFiles.read(file, into(alone)));
      assertThat(together).isEqualTo(alone).hasSize(file.equals(PIPE) ? 0 : 1);
    }
    assertThatThrownBy(
            () ->
                MeshFiles.readOnce(
                    Path.of(arguments[0], "cut.msh"), CadOptions.DEFAULT, Progress.SILENT, world))
        .isInstanceOf(InputException.class)
        .hasMessageMatching(".*cut.msh:\\d+: the file is truncated.*");
  }

  static void splitsOnce(Communicator world) {
    Mesh pipe = MeshFiles.read(PIPE, Progress.SILENT);
    int splits = (int) Math.ceil(Math.log(50_000.0 / pipe.cellCount()) / Math.log(8));
    Mesh own = UniformRefinement.refine(pipe, splits);
    Mesh shared =
        SharedMesh.derived(
            world,
            pipe,
            own.cellCount(),
            news -> UniformRefinement.refine(pipe, splits),
            Progress.SILENT);
    assertThat(shared.isShared()).isTrue();
    assertSame(shared, own);
    assertThat(shared.original()).isSameAs(pipe);
    int last = own.vertexCount() - 1;
    assertThat(shared.ancestry().parent(last, 1)).isEqualTo(own.ancestry().parent(last, 1));
    assertThat(SharedMesh.derived(world, own, own.cellCount(), news -> own, Progress.SILENT))
        .isSameAs(own);
  }

  @Test
  void threeRanksGiveTheAnswerAndTheStateOfOne() throws IOException {
    Path file = folder.resolve("cube.json");
    Path one = folder.resolve("one");
    Path three = folder.resolve("three");
    Cli.run("solve", file, "-o", one).expect(0);
    String news = Cli.run("solve", file, "-o", three, "-n", 3, "--save-state").expect(0).err();
    assertThat(news).containsOnlyOnce("ignored 1 quadrangle");

    assertThat(energy(three)).isCloseTo(energy(one), withinPercentage(1e-6));
    assertThat(Cli.run("solve", file, "-o", three, "--resume").expect(0).err())
        .doesNotContain("iteration");
  }

  private static double energy(Path results) throws IOException {
    return new ObjectMapper()
        .readTree(results.resolve("summary.json").toFile())
        .at("/steps/0/strainEnergy")
        .asDouble();
  }

  private static void assertSame(Mesh actual, Mesh expected) {
    assertThat(Arrays.equals(actual.coordinates(), expected.coordinates())).isTrue();
    assertThat(Arrays.equals(actual.cells(), expected.cells())).isTrue();
    assertThat(Arrays.equals(actual.midsides(), expected.midsides())).isTrue();
    assertThat(MeshCounts.of(actual)).isEqualTo(MeshCounts.of(expected));
    assertThat(actual.volume()).isEqualTo(expected.volume());
    assertThat(actual.bodies().bounds(0).corners())
        .isEqualTo(expected.bodies().bounds(0).corners());
    assertThat(describe(actual)).isEqualTo(describe(expected));
    for (int vertex = 0; vertex < expected.vertexCount(); vertex += 97) {
      assertThat(actual.topology().cellsAround(vertex))
          .isEqualTo(expected.topology().cellsAround(vertex));
      assertThat(actual.topology().neighbours(vertex))
          .isEqualTo(expected.topology().neighbours(vertex));
    }
  }

  private static List<Object> describe(Mesh mesh) {
    return mesh.groups().stream()
        .<Object>map(
            group ->
                List.of(
                    group.name(),
                    group.number(),
                    group.dimension(),
                    group.isNodeSet(),
                    Arrays.hashCode(group.members())))
        .toList();
  }

  private static Progress into(List<String> notices) {
    return new Progress() {
      @Override
      public void notice(String message) {
        notices.add(message);
      }
    };
  }
}
