package twoscale.run.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import twoscale.parallel.Communicator;
import twoscale.testing.Ranks;

/** Reads limits from a mock of /proc and /sys/fs/cgroup. */
class MemoryBudgetTest {
  private static final long FREE = 1024L * 8_000_000;

  @TempDir Path root;

  @Test
  void withoutAGroupLimitTheHostsFreeMemoryCounts() throws IOException {
    host(root, "a", "0::/user");
    write(root, "cgroup/user/memory.max", "max");
    assertThat(budget(root, Communicator.self()).bytesPerRank()).isEqualTo(FREE + 1024 * 100);
  }

  @Test
  void findsALimitThatIsSetAboveTheProcess() throws IOException {
    host(root, "a", "0::/slurm/job/step/task");
    write(root, "cgroup/slurm/job/memory.max", "2000000000");
    write(root, "cgroup/slurm/job/step/task/memory.max", "max");
    MemoryBudget budget = budget(root, Communicator.self());
    assertThat(budget.bytesPerRank()).isEqualTo(2e9);
    assertThat(budget.source()).contains("container", "2.00 GB");
  }

  @Test
  void findsTheLimitOfAVersionOneContainerThatHidesItsPath() throws IOException {
    host(root, "a", "5:cpu,cpuacct:/docker/x\n4:memory:/docker/x\n0::/");
    write(root, "cgroup/memory/memory.limit_in_bytes", "500000000");
    assertThat(budget(root, Communicator.self()).bytesPerRank()).isEqualTo(5e8);
  }

  @Test
  void aSystemThatTellsNothingSetsNoLimit() {
    assertThat(budget(root, Communicator.self()).bytesPerRank()).isGreaterThan(1e18);
  }

  @Test
  void ranksOnOneHostShareIt() {
    Ranks.run(3, MemoryBudgetTest.class, "twoHosts", root.toString());
  }

  static void twoHosts(Communicator world, String[] arguments) throws IOException {
    Path mine = Path.of(arguments[0], "rank" + world.rank());
    host(mine, world.rank() == 0 ? "alone" : "shared", "0::/job");
    write(mine, "cgroup/job/memory.max", "3000000000");
    MemoryBudget budget = budget(mine, world);
    assertThat(budget.bytesPerRank()).isEqualTo(1.5e9);
    assertThat(budget.source()).endsWith("3.00 GB for 2 ranks");
  }

  private static MemoryBudget budget(Path root, Communicator communicator) {
    HostMemory host = new HostMemory(root.resolve("proc"), root.resolve("cgroup"));
    return MemoryBudget.of(communicator, host, OptionalLong.empty(), Long.MAX_VALUE);
  }

  private static void host(Path root, String name, String groups) throws IOException {
    write(root, "proc/sys/kernel/hostname", name);
    write(root, "proc/meminfo", "MemTotal:  16000000 kB\nMemAvailable:   8000000 kB");
    write(root, "proc/self/status", "VmHWM:\t 900 kB\nRssAnon:\t 100 kB");
    write(root, "proc/self/cgroup", groups);
  }

  private static void write(Path root, String name, String text) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    Files.writeString(root.resolve(name), text + "\n");
  }
}
